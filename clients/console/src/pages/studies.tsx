import { listStudies } from "../api/studies";
import { useCaller } from "../caller";
import { counted, duration, when } from "../ui/format";
import { link, useLoad } from "../ui/hooks";
import { Card, Empty, Loaded, Page, Table } from "../ui/layout";

export function Studies() {
  const caller = useCaller();
  const list = useLoad(() => listStudies({}));
  return (
    <Page
      title="Studies"
      about="A study is a plan of trials, which every lab runs in the same way."
      actions={
        caller.mayWrite && (
          <a class="button solid" href={link("load")}>
            Load a study
          </a>
        )
      }
    >
      <Loaded from={list}>
        {({ studies }) =>
          studies.length > 0 ? (
            <Card>
              <Table
                rows={[...studies].reverse()}
                columns={{
                  Study: ({ id, name, plan }) => (
                    <>
                      <a href={link("study", { id })}>{name}</a>
                      <p class="muted">{plan.description}</p>
                    </>
                  ),
                  Owner: ({ labName }) => labName || "admin",
                  Version: ({ version }) => version,
                  "Each session": ({ plan }) =>
                    `${counted(plan.participants, "participant")}, ${duration(plan.lengthNs)}`,
                  Sessions: ({ sessions }) => sessions,
                  Loaded: ({ createdAt }) => when(createdAt),
                }}
              />
            </Card>
          ) : (
            <Empty title="No studies yet">
              {caller.mayWrite && (
                <>
                  <a href={link("load")}>Load a study's file</a>, or begin from one of the examples there.{" "}
                </>
              )}
              A study that another lab shares with yours appears here by itself.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}
