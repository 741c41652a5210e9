import { save } from "../api/client";
import { exportAnalysis, exportTrials, storeAnalyses, type Trial, type TrialFilter } from "../api/trials";
import { useCaller } from "../caller";
import { counted, word } from "../ui/format";
import { Ask, Choice } from "../ui/forms";
import { Badge, type Tone } from "../ui/layout";

export function Status({ trial }: { trial: Trial }) {
  const tones: Record<string, Tone> = { complete: "good", running: "busy", aborted: "warn", incomplete: "bad" };
  return <Badge tone={tones[word(trial.status)]}>{word(trial.status)}</Badge>;
}

export function playersOf({ settings: { seats } }: Trial): string {
  if (seats.length > 3) return counted(seats.length, "player");
  return seats.map((seat) => (seat.player ? "virtual" : seat.participant || "unnamed")).join(" + ");
}

/** The worst of any seat. The thresholds only draw the eye; docs/console.md states them. */
export function Quality({ trial }: { trial: Trial }) {
  const figures = trial.quality.map((seat) => seat.figures);
  if (figures.every((seat) => Object.keys(seat).length === 0)) return <>–</>;
  const worst = (name: string) => Math.max(...figures.map((seat) => seat[name] ?? 0));
  const dropped = Math.max(...figures.map((seat) => (seat.dropped_frames ?? 0) / (seat.frames ?? 1)));
  const faults = [
    worst("lost_hand_share") > 0.05 && `hand lost ${Math.round(100 * worst("lost_hand_share"))}%`,
    worst("outages") > 0 && counted(worst("outages"), "outage"),
    dropped > 0.05 && "dropped frames",
  ].filter(Boolean);
  return <Badge tone={faults.length > 0 ? "warn" : "good"}>{faults.join(", ") || "good"}</Badge>;
}

const formats: [string, string][] = [
  ["csv", "Positions and velocities (CSV)"],
  ["metrics", "Metrics, a row for each trial (CSV)"],
  ["pairs", "Synchrony and lag of each two seats (CSV)"],
  ["synchrony", "A group's synchrony over time (CSV)"],
  ["samples", "Raw samples (CSV)"],
  ["frames", "Frames as drawn (CSV)"],
  ["mat", "MATLAB (MAT)"],
  ["bids", "Motion-BIDS"],
];

/** What can be done with all the trials that match. */
export function TrialActions({ filter, name, what }: { filter: TrialFilter; name: string; what: string }) {
  const caller = useCaller();
  const download = async (format: string) => {
    const file = await (format === "metrics"
      ? exportAnalysis({ filter, table: "csv" })
      : exportTrials({ filter, format }));
    save(file, `${name}-${format}`, format === "mat" ? "mat" : "csv");
  };
  return (
    <>
      {caller.mayWrite && (
        <Ask
          label="Store metrics"
          title={`Store the metrics of ${what}`}
          confirm="Store"
          submit={() => storeAnalyses({ filter })}
        >
          <p>
            They go into the database's view <code>analyses</code>, for those who read it from SQL, R or MATLAB.
          </p>
        </Ask>
      )}
      <Ask
        primary
        label="Download"
        title={`Download ${what}`}
        confirm="Save file"
        submit={(answers) => download(answers("format"))}
      >
        <Choice label="Format" name="format" options={formats} />
        <p class="muted">Several files arrive as one zip file.</p>
      </Ask>
    </>
  );
}
