import { useEffect, useState } from "preact/hooks";
import { invite } from "../api/labs";
import { abortSession, listSessions, steerSession } from "../api/sessions";
import type { RunningTrial, Session, Station } from "../api/sessions";
import { useCaller } from "../caller";
import { counted, seconds, when, word } from "../ui/format";
import { Ask, Dialog, Field } from "../ui/forms";
import { link, useAction, useLoad, type Query } from "../ui/hooks";
import { Alert, Badge, Card, Empty, Loaded, Outcome, Page, Table, type Tone } from "../ui/layout";
import { Plot } from "../ui/plot";
import { Invitation } from "./invitations";

/** Stations send many times a second, even without a hand. */
const silenceS = 2;
const mostCards = 12;

const nameOf = (station: Station) =>
  station.participant || (station.station === 0 ? "Watcher" : `Station ${station.station}`);
const isSilent = (station: Station) => seconds(station.dataAgeNs ?? "0") > silenceS;
const titleOf = ({ stations }: Session) =>
  stations.slice(0, 4).map(nameOf).join(", ") + (stations.length > 4 ? ` and ${stations.length - 4} more` : "");

function stateOf({ view, running, stations }: Session): [Tone, string] {
  if (stations.some(isSilent)) return ["bad", "Data stopped"];
  if (running.length > 0) return ["good", view.paused ? "Running, then pausing" : "Running"];
  return view.paused ? ["warn", "Paused"] : ["busy", "Waiting"];
}

function waitingFor({ view, stations }: Session): string {
  if (view.paused) return "No trial starts until the session is resumed.";
  const needs = view.awaited.map(({ seat, kind, connected }) => {
    const station = stations.find((each) => each.station === seat);
    const name = station ? nameOf(station) : `station ${seat}`;
    const absent = view.awaited.filter((each) => each.seat === seat && !each.connected);
    if (absent.length === 2) return `${name}'s station to connect`;
    if (!connected) return `${name}'s ${word(kind) === "capture" ? "sensor" : "display"} to connect`;
    if (word(kind) === "capture") return `${name}'s sensor to be ready`;
    return station?.view.consentText ? `${name} to consent` : `${name} to be ready`;
  });
  return needs.length > 0 ? `Waiting for ${[...new Set(needs)].join("; ")}.` : "Between trials.";
}

function Traces({ trial, stations }: { trial: RunningTrial; stations: Station[] }) {
  const [nowS, endS] = [seconds(trial.tNs), seconds(trial.durationNs)];
  const rightS = Math.max(Math.min(10, endS), Math.min(nowS, endS));
  const curves = trial.traces.map(({ seat, station, tS, x }) => {
    const human = stations.find((each) => station > 0 && each.station === station);
    return { label: human ? nameOf(human) : `Virtual player (seat ${seat})`, tS, y: x };
  });
  return (
    <div>
      <div class="row progress">
        <progress max={endS} value={Math.max(0, nowS)} aria-label="Trial time" />
        {nowS < 0 ? `Starts in ${Math.ceil(-nowS)} s` : `${Math.floor(Math.min(nowS, endS))} of ${endS} s`}
      </div>
      <Plot curves={curves} yLabel="Position" tRangeS={[Math.max(0, rightS - 10), rightS]} yRange={[-0.55, 0.55]} />
    </div>
  );
}

function Controls({ session }: { session: Session }) {
  const action = useAction();
  const steer = (steering: string) => steerSession({ sessionId: session.id, steering: `STEERING_${steering}` });
  const running = session.running.length > 0;
  return (
    <>
      <div class="row">
        <button onClick={() => action.run(() => steer(session.view.paused ? "RESUME" : "PAUSE"))}>
          {session.view.paused ? "Resume" : "Pause"}
        </button>
        <Ask label="Repeat" title="Repeat the trial?" confirm="Repeat trial" submit={() => steer("REPEAT")}>
          <p>
            {running ? "The running trial stops and starts again." : "The last trial is played again."} The earlier
            attempt is kept.
          </p>
        </Ask>
        <Ask label="Skip" title="Skip the trial?" confirm="Skip trial" submit={() => steer("SKIP")}>
          <p>
            {running ? "The running trial stops, and its data is kept." : "The next trial is left out."} The session
            goes on.
          </p>
        </Ask>
        <Ask
          label="Abort"
          title={`Abort the session of ${titleOf(session)}?`}
          confirm="Abort session"
          danger
          submit={(answers) => abortSession({ sessionId: session.id, reason: answers("reason") })}
        >
          <p>It ends now and cannot be resumed. What was recorded is kept.</p>
          <Field label="Reason" name="reason" hint="Stored with the trials. Do not put a name in it." />
        </Ask>
      </div>
      {action.error && <Outcome of={action} />}
    </>
  );
}

function InviteAgain({ session, station }: { session: Session; station: Station }) {
  const [made, setMade] = useState<{ joinCode: string; invitation: string }>();
  const submit = async () => setMade(await invite({ sessionId: session.id, station: station.station }));
  return (
    <>
      <Ask
        label="Invite again"
        title={`A new invitation for ${nameOf(station)}?`}
        confirm="Make invitation"
        submit={submit}
      >
        <p>The earlier one stops working.</p>
      </Ask>
      {made && (
        <Dialog title="The new invitation" onClose={() => setMade(undefined)}>
          <div class="stack">
            <Invitation station={station.station} participant={station.participant} {...made} />
            <div class="row end">
              <button onClick={() => setMade(undefined)}>Close</button>
            </div>
          </div>
        </Dialog>
      )}
    </>
  );
}

function SessionCard({ session }: { session: Session }) {
  const caller = useCaller();
  const [tone, state] = stateOf(session);
  const connection = (connected: boolean) => (
    <Badge tone={connected ? "good" : "plain"}>{connected ? "connected" : "absent"}</Badge>
  );
  const hand = (station: Station) =>
    station.dataAgeNs === undefined || isSilent(station) ? (
      "–"
    ) : (
      <Badge tone={station.handSeen ? "good" : "warn"}>{station.handSeen ? "seen" : "lost"}</Badge>
    );
  return (
    <Card
      title={
        <>
          {titleOf(session)} <Badge tone={tone}>{state}</Badge>
        </>
      }
      actions={caller.mayChange(session.labId) && <Controls session={session} />}
    >
      <p class="muted">
        Trial {session.view.round} of {session.view.trialCount} · created {when(session.createdAt)} ·{" "}
        <a href={link("trials", { sessionId: session.id })}>its trials</a>
      </p>
      {session.stations.filter(isSilent).map((station) => (
        <Alert>
          No data is coming from {nameOf(station)}. Check that station's network, and that its program is running. What
          it records meanwhile is sent when it is back.
        </Alert>
      ))}
      {session.running.length > 0 && (
        <div class="columns">
          {session.running.map((trial) => (
            <Traces key={trial.id} trial={trial} stations={session.stations} />
          ))}
        </div>
      )}
      {(session.running.length === 0 || session.view.awaited.length > 0) && <p class="notice">{waitingFor(session)}</p>}
      <Table
        rows={session.stations}
        columns={{
          Station: nameOf,
          Sensor: (station) => connection(station.captureConnected),
          Display: (station) => connection(station.displayConnected),
          "Round trip": ({ roundTripNs }) => (roundTripNs ? `${(1000 * seconds(roundTripNs)).toFixed(1)} ms` : "–"),
          Hand: hand,
          "Samples stored": (station) => Number(station.samplesStored).toLocaleString("en-GB"),
          _Invite:
            caller.mayChange(session.labId) && ((station) => <InviteAgain session={session} station={station} />),
        }}
      />
    </Card>
  );
}

function Sessions({ all, firstId }: { all: Session[]; firstId?: string }) {
  // The one that was asked for comes first. The rest keep their order, so that no button moves under the pointer.
  const sessions = [...all].sort((a, b) => Number(b.id === firstId) - Number(a.id === firstId));
  const [shown, rest] = [sessions.slice(0, mostCards), sessions.slice(mostCards)];
  const ids = shown.map(({ id }) => id);
  const traced = useLoad(() => listSessions({ onlyOpen: true, withTraces: true, ids }), [ids], 250);
  const fresh = traced.error ? [] : (traced.value?.sessions ?? []);
  const silent = rest.filter((session) => session.stations.some(isSilent));
  return (
    <>
      {silent.length > 0 && (
        <Alert>Data has stopped in {counted(silent.length, "session")} further down this page.</Alert>
      )}
      {shown.map((session) => (
        <SessionCard key={session.id} session={fresh.find(({ id }) => id === session.id) ?? session} />
      ))}
      {rest.length > 0 && (
        <Card title={counted(rest.length, "more session")}>
          <Table
            rows={rest}
            columns={{
              Session: (session) => <a href={link("live", { id: session.id })}>{titleOf(session)}</a>,
              State: (session) => <Badge tone={stateOf(session)[0]}>{stateOf(session)[1]}</Badge>,
              Trial: ({ view }) => `${view.round} of ${view.trialCount}`,
              Created: (session) => when(session.createdAt),
            }}
          />
        </Card>
      )}
    </>
  );
}

export function Live({ query }: { query: Query }) {
  const caller = useCaller();
  const open = useLoad(() => listSessions({ onlyOpen: true }), [], 1000);
  const count = open.value?.sessions.length;
  const over = query.id && open.value?.sessions.every(({ id }) => id !== query.id);
  useEffect(() => scrollTo(0, 0), [query.id]);
  return (
    <Page
      title="Live sessions"
      about={count ? `${counted(count, "open session")}.` : "Sessions that are waiting or running."}
    >
      {over && (
        <p class="notice" role="status">
          The session is over. <a href={link("trials", { sessionId: query.id })}>See its trials</a>.
        </p>
      )}
      <Loaded from={open}>
        {({ sessions }) =>
          sessions.length > 0 ? (
            <Sessions all={sessions} firstId={query.id} />
          ) : (
            <Empty title="No session is open">
              {caller.mayWrite && (
                <>
                  Start one from a <a href={link("studies")}>study</a>, or try a{" "}
                  <a href={link("quick")}>quick session</a>.{" "}
                </>
              )}
              Sessions that are over are under <a href={link("trials")}>Trials</a>.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}
