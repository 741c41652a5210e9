import { listAudit } from "../api/labs";
import { when } from "../ui/format";
import { link, useLoad, type Query } from "../ui/hooks";
import { Card, Empty, Loaded, Page, Table } from "../ui/layout";

const pageSize = 100;
const longestSubject = 90;

function Subject({ text }: { text: string }) {
  if (text.length <= longestSubject) return <>{text}</>;
  return (
    <details>
      <summary>{text.slice(0, longestSubject / 2)}…</summary>
      {text}
    </details>
  );
}

export function Audit({ query }: { query: Query }) {
  const log = useLoad(
    async () => (await listAudit({ limit: pageSize + 1, before: query.before })).entries.reverse(),
    [query.before],
  );
  return (
    <Page title="Audit log" about="Who created, exported, shared or erased what, newest first.">
      <Loaded from={log}>
        {(entries) =>
          entries.length === 0 ? (
            <Empty title="Nothing has been done yet">Entries appear as soon as anything is.</Empty>
          ) : (
            <Card>
              <Table
                rows={entries.slice(0, pageSize)}
                columns={{
                  When: ({ at }) => <span class="nowrap">{when(at)}</span>,
                  Lab: ({ lab }) => lab.name,
                  Token: ({ tokenId, tokenLabel }) => tokenLabel || tokenId || "on the database file",
                  Action: ({ action }) => <span class="nowrap">{action}</span>,
                  Subject: ({ subject }) => <Subject text={subject} />,
                }}
              />
              <nav class="row end" aria-label="Pages">
                {query.before && (
                  <a class="button" href={link("audit")}>
                    Newest
                  </a>
                )}
                {entries.length > pageSize && (
                  <a class="button" href={link("audit", { before: entries[pageSize - 1]?.number })}>
                    Older
                  </a>
                )}
              </nav>
            </Card>
          )
        }
      </Loaded>
    </Page>
  );
}
