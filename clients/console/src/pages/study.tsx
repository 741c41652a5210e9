import { useState } from "preact/hooks";
import { save } from "../api/client";
import { exportStudy, getStudy, getStudyProgress, startStudy, type Study } from "../api/studies";
import { useCaller } from "../caller";
import { counted, duration, numbers, when } from "../ui/format";
import { Ask, Choice, Field, type Answers } from "../ui/forms";
import { link, useLoad, type Query } from "../ui/hooks";
import { Badge, Card, Facts, Loaded, Page, Table } from "../ui/layout";
import { Invitations, type Invited } from "./invitations";
import { Share } from "./share";

function Progress({ study }: { study: Study }) {
  const progress = useLoad(() => getStudyProgress({ study: study.id }), [study.id], 3000);
  return (
    <Card title="Progress by lab" actions={<a href={link("trials", { studyId: study.id })}>Its trials</a>}>
      <Loaded from={progress}>
        {({ labs }) =>
          labs.length === 0 ? (
            <p class="muted">No session has been started yet.</p>
          ) : (
            <Table
              rows={labs}
              columns={{
                Lab: ({ labName }) => labName || "admin",
                Participants: ({ participants }) => participants,
                "Sessions complete": (lab) => `${lab.sessionsComplete} of ${lab.sessions}`,
                "Open now": ({ sessionsOpen }) => (sessionsOpen > 0 ? <a href={link("live")}>{sessionsOpen}</a> : 0),
                "Trials complete": (lab) => (
                  <div class="row progress">
                    <progress max={lab.trialsPlanned} value={lab.trialsComplete} aria-hidden />
                    {lab.trialsComplete} of {lab.trialsPlanned}
                  </div>
                ),
                "Last session": ({ lastSessionAt }) => when(lastSessionAt),
              }}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function Plan({ study, text }: { study: Study; text: string }) {
  const { plan } = study;
  const caller = useCaller();
  const actions = (
    <>
      <button onClick={() => save(new Blob([text], { type: "application/toml" }), study.name, "toml")}>
        Save its file
      </button>
      {caller.mayWrite && caller.lab.id === study.labId && (
        <a class="button" href={link("load", { id: study.id })}>
          Edit
        </a>
      )}
    </>
  );
  return (
    <Card title={`Plan, version ${study.version}`} actions={actions}>
      <Facts
        of={{
          Owner: study.labName || "admin",
          "Each session": counted(plan.participants, "participant"),
          "Each participant": `${counted(plan.trials, "trial")}, ${duration(plan.lengthNs)} with rests`,
          Consent: plan.asksConsent ? "asked on the display" : "not asked",
          "Balanced after every": plan.squareRows > 0 && counted(plan.squareRows, "session"),
        }}
      />
      <Table
        rows={plan.blocks}
        columns={{
          Block: ({ name, practice }) => (
            <>
              {name} {practice && <Badge>practice</Badge>}
            </>
          ),
          Trials: (block) => `${block.trials} × ${duration(block.durationNs)}`,
          Conditions: ({ conditions }) =>
            conditions.map(({ name, summary }) => (
              <p>
                {conditions.length > 1 && `${name}: `}
                {summary}
              </p>
            )),
          Order: ({ order }) => order,
          Questions: ({ questions }) => questions.join(", ") || "–",
        }}
      />
    </Card>
  );
}

function Details({ study, text }: { study: Study; text: string }) {
  const caller = useCaller();
  const [invited, setInvited] = useState<Invited>();
  const [news, setNews] = useState("");
  const stations = numbers(study.plan.participants);
  const start = async (answers: Answers) => {
    const participants = stations.map((station) => answers(`participant${station}`).trim());
    setInvited({ session: await startStudy({ study: study.id, participants }), participants });
  };
  const download = async (answers: Answers) =>
    save(await exportStudy({ study: study.id, withData: answers("what") === "all" }), study.name, "csv");
  const actions = (
    <>
      {caller.mayChange(study.labId) && <Share what={{ study: study.id }} name={study.name} onDone={setNews} />}
      <Ask label="Download" title={`Download ${study.name}`} confirm="Save file" submit={download}>
        <Choice
          label="Contents"
          name="what"
          options={[
            ["", "The table of conditions, ratings and metrics (CSV)"],
            ["all", "The table and every trial's movement (zip)"],
          ]}
        />
      </Ask>
      {caller.mayWrite && (
        <Ask
          primary
          label="Start a session"
          title={`Start a session of ${study.name}`}
          confirm="Create session"
          submit={start}
        >
          {stations.map((station) => (
            <Field label={`Pseudonym, station ${station}`} name={`participant${station}`} required />
          ))}
          <p class="muted">Use codes such as P01, never names.</p>
        </Ask>
      )}
    </>
  );
  return (
    <Page title={study.name} about={study.plan.description} actions={actions}>
      {news && (
        <p class="notice" role="status">
          {news}
        </p>
      )}
      <Progress study={study} />
      <Plan study={study} text={text} />
      {invited && <Invitations {...invited} onClose={() => setInvited(undefined)} />}
    </Page>
  );
}

export function StudyPage({ query }: { query: Query }) {
  const found = useLoad(() => getStudy({ study: query.id ?? "" }), [query.id]);
  return <Loaded from={found}>{({ study, text }) => <Details study={study} text={text} />}</Loaded>;
}
