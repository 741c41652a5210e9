export const seconds = (ns: string) => Number(ns) / 1e9;

export function duration(ns: string): string {
  const s = seconds(ns);
  return s < 120 ? `${Number(s.toFixed(1))} s` : `${Math.round(s / 60)} min`;
}

const dateFormat = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

/** In the browser's time zone. */
export function when(utc: string): string {
  const date = new Date(utc);
  return Number.isNaN(date.getTime()) ? "–" : dateFormat.format(date);
}

/** Four significant digits, or all before the point. */
export function rounded(value: number): string {
  return String(Math.abs(value) >= 1000 ? Math.round(value) : Number(value.toPrecision(4)));
}

export const counted = (count: number, noun: string) =>
  `${count.toLocaleString("en-GB")} ${noun}${count === 1 ? "" : "s"}`;

/** "TRIAL_KIND_LEADER_FOLLOWER" gives "leader-follower". */
export const word = (enumerator: string) =>
  enumerator
    .replace(/^(TRIAL_KIND|TRIAL_STATUS|CLIENT_KIND|ROLE)_/, "")
    .toLowerCase()
    .replaceAll("_", "-");

/** 1 to `count`. */
export const numbers = (count: number) => Array.from({ length: count }, (_, i) => i + 1);

/** Okabe and Ito's colours, which people with colour blindness can tell apart. */
const palette = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
/** Past those, hues a golden angle apart, so that no two are the same. */
export const colour = (index: number) => palette[index] ?? `hsl(${Math.round(137.5 * index) % 360} 55% 42%)`;
