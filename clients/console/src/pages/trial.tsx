import { useState } from "preact/hooks";
import { getTrialMetrics, listTrials, type Seat, type Trial, type TrialSettings } from "../api/trials";
import { duration, rounded, when, word } from "../ui/format";
import { link, useLoad, type Query } from "../ui/hooks";
import { Card, Empty, Facts, Loaded, Page, Table } from "../ui/layout";
import { Report } from "../ui/report";
import { playersOf, Quality, Status, TrialActions } from "./trial_parts";

const qualityHeadings: Record<string, string> = {
  sample_rate_hz: "Sample rate (Hz)",
  lost_hand_share: "Share of time without a hand",
  late_samples: "Late samples",
  round_trip_ms: "Round trip (ms)",
  clock_uncertainty_ms: "Clock uncertainty (ms)",
  outages: "Outages",
  outage_s: "Time in outages (s)",
  frames: "Frames",
  dropped_frames: "Dropped frames",
  unfocused_share: "Share of frames without focus",
  drawn_error_rms: "RMS error of the drawn partner (tracks)",
  partner_age_ms: "Age of the partner's dot (ms)",
};

function describe({ player, participant, role, givenUpStep }: Seat, { periodNs }: TrialSettings): string {
  const who = player
    ? `virtual (${[player.law, player.signatureName].filter(Boolean).join(", ")})`
    : participant || "unnamed";
  const droppedOut = givenUpStep && `dropped out at ${duration(String(Number(givenUpStep) * Number(periodNs)))}`;
  return [who, role !== "ROLE_UNSPECIFIED" && word(role), droppedOut].filter(Boolean).join(", ");
}

function QualityTable({ trial }: { trial: Trial }) {
  const seats = trial.quality
    .map(({ figures }, i) => ({ figures, seat: i + 1 }))
    .filter(({ figures }) => Object.keys(figures).length > 0);
  const present = new Set(seats.flatMap(({ figures }) => Object.keys(figures)));
  if (present.size === 0) return <p class="muted">Quality is measured when a live trial ends.</p>;
  const names = [...new Set([...Object.keys(qualityHeadings), ...present])].filter((name) => present.has(name));
  const cell = (value?: number) => (value === undefined ? "–" : rounded(value));
  const columns = Object.fromEntries(
    seats.map(({ figures, seat }) => [`Seat ${seat}`, (name: string) => cell(figures[name])]),
  );
  return <Table rows={names} columns={{ Figure: (name) => qualityHeadings[name] ?? name, ...columns }} />;
}

function Results({ trial }: { trial: Trial }) {
  // A group is always set against chance, and a pair on request.
  const [chance, setChance] = useState(false);
  const options = chance ? { surrogates: 200 } : {};
  const metrics = useLoad(() => getTrialMetrics({ trialId: trial.id, options }), [trial.id, options]);
  const toggle = (
    <label class="row">
      <input type="checkbox" checked={chance} onChange={() => setChance(!chance)} />
      Compare with chance
    </label>
  );
  return (
    <>
      {metrics.value?.warnings.map((warning) => (
        <p class="notice caution">Synchrony: {warning}.</p>
      ))}
      <div class="columns">
        <Card title="Metrics" actions={trial.settings.seats.length === 2 && toggle}>
          <Loaded from={metrics}>
            {(loaded) => (
              <Table
                rows={loaded.metrics}
                columns={{
                  Metric: ({ name, meaning }) => <span title={name}>{meaning || name}</span>,
                  Value: ({ value, reason }) =>
                    value === undefined ? <small>{reason}</small> : <span class="nowrap">{rounded(value)}</span>,
                }}
              />
            )}
          </Loaded>
        </Card>
        <Card title={<>Quality {trial.origin === "live" && <Quality trial={trial} />}</>}>
          <QualityTable trial={trial} />
        </Card>
      </div>
      <Report filter={{ ids: [trial.id] }} options={options} name={`trial-${trial.id}`} />
    </>
  );
}

function Details({ trial }: { trial: Trial }) {
  const { settings } = trial;
  const played = !["waiting", "running"].includes(word(trial.status));
  return (
    <Page
      title={`Trial ${trial.number}: ${playersOf(trial)}`}
      about={<code>{trial.id}</code>}
      actions={played && <TrialActions filter={{ ids: [trial.id] }} name={`trial-${trial.id}`} what="this trial" />}
    >
      <Card>
        <Facts
          of={{
            Status: (
              <>
                <Status trial={trial} /> {trial.reason}
              </>
            ),
            Kind: word(settings.kind) + (settings.script?.practice ? ", practice" : ""),
            Origin: trial.origin + (trial.synthetic ? ", synthetic" : ""),
            Length: duration(settings.durationNs),
            Started: trial.startedAt && when(trial.startedAt),
            Attempt: trial.attempt > 1 && trial.attempt,
            Study: trial.studyId && <a href={link("study", { id: trial.studyId })}>version {trial.studyVersion}</a>,
            Block: settings.script?.block,
            Condition: settings.script?.condition,
            Dyad: trial.dyad && <a href={link("trials", { dyad: trial.dyad })}>{trial.dyad}</a>,
            Session: trial.sessionId && <a href={link("trials", { sessionId: trial.sessionId })}>all its trials</a>,
            ...Object.fromEntries(settings.seats.map((seat, i) => [`Seat ${i + 1}`, describe(seat, settings)])),
          }}
        />
      </Card>
      {played ? (
        <Results key={trial.id} trial={trial} />
      ) : (
        <Empty title="This trial has not ended yet">
          Its metrics and report appear afterwards. <a href={link("live", { id: trial.sessionId })}>Watch it live</a>.
        </Empty>
      )}
    </Page>
  );
}

export function TrialPage({ query }: { query: Query }) {
  const found = useLoad(() => listTrials({ filter: { ids: [query.id ?? ""] } }), [query.id]);
  return (
    <Loaded from={found}>
      {({ trials: [trial] }) =>
        trial ? (
          <Details trial={trial} />
        ) : (
          <Empty title="There is no such trial">It may have been erased, or belong to another lab.</Empty>
        )
      }
    </Loaded>
  );
}
