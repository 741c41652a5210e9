import type { NewSession } from "../../api/sessions";
import type { Preset, Seat } from "../../api/trials";
import { numbers } from "../../ui/format";
import type { Answers } from "../../ui/forms";

/** People take the first seats. */
export interface Seating {
  humans: number;
  virtuals: number;
}

const nanoseconds = (s: string) => Math.round(Number(s) * 1e9);

/** The preset's settings for the trial's virtual player number `index`, from 0. */
export const playerOf = (preset: Preset, index: number) => preset.players[index % preset.players.length];

/** The session that the form describes. Its fields for a seat end in that seat's number. */
export function sessionFor(answers: Answers, { humans, virtuals }: Seating, presets: Preset[]): NewSession {
  const all = numbers(humans + virtuals);
  const presetAt = (seat: number) => presets.find(({ name }) => name === answers(`preset${seat}`));
  const playerAt = (seat: number) => {
    const preset = presetAt(seat);
    const player = preset && playerOf(preset, seat - humans - 1);
    if (!player) return undefined;
    const parameters = Object.keys(player.parameters).map(
      (name) => [name, Number(answers(`${name}@${seat}`))] as const,
    );
    return { law: player.law, parameters: Object.fromEntries(parameters), signatureName: answers(`signature${seat}`) };
  };
  const leader = Number(answers("leader"));
  const seats = all.map((seat): Partial<Seat> => {
    const others = all.filter((other) => other !== seat);
    return {
      participant: answers(`participant${seat}`).trim(),
      player: playerAt(seat),
      sees: answers("topology") ? others.filter((other) => answers(`${seat}sees${other}`)) : others,
      role: leader === 0 ? undefined : leader === seat ? "ROLE_LEADER" : "ROLE_FOLLOWER",
    };
  });
  const periodsNs = all.flatMap((seat) => presetAt(seat) ?? []).map(({ periodNs }) => Number(periodNs));
  const trial = {
    kind: `TRIAL_KIND_${seats.length === 1 ? "SOLO" : leader === 0 ? "JOINT" : "LEADER_FOLLOWER"}`,
    durationNs: nanoseconds(answers("duration")),
    periodNs: virtuals === 0 ? undefined : nanoseconds(answers("period")) || Math.min(...periodsNs),
    onDropout: answers("dropout") || undefined,
    seats,
  };
  return {
    trials: numbers(Number(answers("trials"))).map(() => trial),
    headless: answers("pace") === "headless",
    selfPaced: answers("pace") === "self",
    dyad: answers("dyad").trim(),
  };
}
