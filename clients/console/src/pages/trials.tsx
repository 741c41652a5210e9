import { listStudies } from "../api/studies";
import { listTrials, type TrialFilter } from "../api/trials";
import { useCaller, useLabs } from "../caller";
import { duration, when, word } from "../ui/format";
import { Choice, Field, onSubmit } from "../ui/forms";
import { go, link, useLoad, type Query } from "../ui/hooks";
import { Badge, Card, Empty, Loaded, Page, Table } from "../ui/layout";
import { Report } from "../ui/report";
import { playersOf, Quality, Status, TrialActions } from "./trial_parts";

const pageSize = 50;
const filterNames = ["participant", "dyad", "studyId", "labId", "kind", "status", "origin", "sessionId"] as const;
type Filter = Partial<Record<(typeof filterNames)[number], string>>;

const filterOf = (value: (name: string) => string | undefined): Filter =>
  Object.fromEntries(filterNames.flatMap((name) => (value(name) ? [[name, value(name)]] : [])));

function Filters({ filter, studies, labs }: { filter: Filter; studies: [string, string][]; labs: [string, string][] }) {
  const any: [string, string] = ["", "Any"];
  const words = (prefix: string, names: string[]) => names.map((name): [string, string] => [prefix + name, word(name)]);
  return (
    <form
      class="filters"
      role="search"
      onSubmit={onSubmit((answers) =>
        go(
          "trials",
          filterOf((name) => answers(name).trim()),
        ),
      )}
    >
      <Field label="Participant" name="participant" defaultValue={filter.participant} />
      <Field label="Dyad" name="dyad" defaultValue={filter.dyad} />
      <Choice label="Study" name="studyId" initial={filter.studyId} options={[any, ...studies]} />
      {labs.length > 0 && <Choice label="Lab" name="labId" initial={filter.labId} options={[any, ...labs]} />}
      <Choice
        label="Kind"
        name="kind"
        initial={filter.kind}
        options={[any, ...words("TRIAL_KIND_", ["SOLO", "JOINT", "LEADER_FOLLOWER"])]}
      />
      <Choice
        label="Status"
        name="status"
        initial={filter.status}
        options={[any, ...words("TRIAL_STATUS_", ["COMPLETE", "RUNNING", "WAITING", "ABORTED", "INCOMPLETE"])]}
      />
      <Choice label="Origin" name="origin" initial={filter.origin} options={[any, "live", "simulated", "imported"]} />
      <input type="hidden" name="sessionId" value={filter.sessionId} />
      <button>Filter</button>
    </form>
  );
}

export function Trials({ query }: { query: Query }) {
  const caller = useCaller();
  const labs = useLabs();
  const studies = useLoad(() => listStudies({})).value?.studies ?? [];
  const filter = filterOf((name) => query[name]);
  const filtered = Object.keys(filter).length > 0;
  // The last trial of each page so far, which is the way back.
  const trail = query.after?.split(",") ?? [];
  const page = useLoad(async () => {
    const paged: TrialFilter = { ...filter, limit: pageSize + 1, beforeId: trail.at(-1) };
    const newestFirst = (await listTrials({ filter: paged })).trials.reverse();
    return { trials: newestFirst.slice(0, pageSize), more: newestFirst.length > pageSize };
  }, [query]);
  const pageLink = (ids: string[]) => link("trials", { ...filter, after: ids.join(",") });
  const any = Boolean(page.value?.trials.length);
  return (
    <Page
      title="Trials"
      about={
        filtered ? (
          <>
            {filter.sessionId ? "Those of one session" : "Those that match"}, newest first.{" "}
            <a href={link("trials")}>Show all</a>
          </>
        ) : (
          "All that you can see, newest first."
        )
      }
      actions={
        any && (
          <>
            <a class="button" href={link("report", filter)}>
              Report
            </a>
            <TrialActions filter={filter} name="trials" what={filtered ? "all trials that match" : "all trials"} />
          </>
        )
      }
    >
      {(any || filtered || !page.value) && (
        <Filters
          key={JSON.stringify(filter)}
          filter={filter}
          studies={studies.map(({ id, name }) => [id, name])}
          labs={labs.map(({ id, name }) => [id, name])}
        />
      )}
      <Loaded from={page}>
        {({ trials, more }) =>
          trials.length > 0 ? (
            <Card>
              <Table
                rows={trials}
                columns={{
                  Trial: (trial) => (
                    <a class="nowrap" href={link("trial", { id: trial.id })}>
                      {when(trial.startedAt || trial.createdAt)} · #{trial.number}
                    </a>
                  ),
                  Players: (trial) => (
                    <>
                      {playersOf(trial)} {trial.synthetic && <Badge>synthetic</Badge>}
                    </>
                  ),
                  Kind: ({ settings, origin }) => word(settings.kind) + (origin === "live" ? "" : `, ${origin}`),
                  Study:
                    trials.some((trial) => trial.studyId) &&
                    (({ studyId, settings }) =>
                      [studies.find(({ id }) => id === studyId)?.name, settings.script?.condition]
                        .filter(Boolean)
                        .join(" · ") || "–"),
                  Lab:
                    labs.length > 0 &&
                    trials.some((trial) => trial.labId) &&
                    (({ labId }) => labs.find(({ id }) => id === labId)?.name ?? "–"),
                  Length: ({ settings }) => <span class="nowrap">{duration(settings.durationNs)}</span>,
                  Status: (trial) => <Status trial={trial} />,
                  Quality: (trial) => <Quality trial={trial} />,
                }}
              />
              <nav class="row end" aria-label="Pages">
                <span class="muted">
                  {trail.length * pageSize + 1} to {trail.length * pageSize + trials.length}
                </span>
                {trail.length > 0 && (
                  <a class="button" href={pageLink(trail.slice(0, -1))}>
                    Newer
                  </a>
                )}
                {more && (
                  <a class="button" href={pageLink([...trail, trials.at(-1)?.id ?? ""])}>
                    Older
                  </a>
                )}
              </nav>
            </Card>
          ) : filtered ? (
            <Empty title="No trial matches">A pseudonym or a dyad's label must be typed in full.</Empty>
          ) : (
            <Empty title="No trials yet">
              Each trial appears here as soon as its session is created.{" "}
              {caller.mayWrite && (
                <>
                  Begin with a <a href={link("studies")}>study</a> or a <a href={link("quick")}>quick session</a>.
                </>
              )}
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}

export function TrialsReport({ query }: { query: Query }) {
  const filter = filterOf((name) => query[name]);
  return (
    <Page title="Report on several trials" about={<a href={link("trials", filter)}>Back to the list</a>}>
      <Report filter={filter} name="report" />
    </Page>
  );
}
