import { useEffect, useState } from "preact/hooks";

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export interface Loading<Value> {
  /** The latest that arrived, which a later failure leaves in place. */
  value?: Value;
  error?: string;
  reload: () => void;
}

/** Loads again when `inputs` change, and `everyMs` after each answer if that is given; later if it was slow. */
export function useLoad<Value>(load: () => Promise<Value>, inputs: unknown[] = [], everyMs?: number): Loading<Value> {
  const key = JSON.stringify(inputs);
  const [state, setState] = useState<{ key: string; value?: Value; error?: string }>({ key });
  const [round, setRound] = useState(0);
  useEffect(() => {
    let wanted = true;
    let timer: number | undefined;
    const ask = async () => {
      const askedAtMs = performance.now();
      try {
        const value = await load();
        if (wanted) setState({ key, value });
      } catch (error) {
        if (wanted)
          setState((old) => ({ key, value: old.key === key ? old.value : undefined, error: messageOf(error) }));
      }
      const tookMs = performance.now() - askedAtMs;
      if (wanted && everyMs) timer = window.setTimeout(() => void ask(), Math.max(everyMs, 2 * tookMs));
    };
    void ask();
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [key, round]);
  return { ...(state.key === key ? state : {}), reload: () => setRound((old) => old + 1) };
}

/** Something that the user sets off, one at a time. It may return a sentence that says what was done. */
export function useAction() {
  const [state, setState] = useState<{ busy?: boolean; error?: string; done?: string }>({});
  const run = (action: () => Promise<unknown>) => {
    if (state.busy) return;
    setState({ busy: true });
    action().then(
      (done) => setState(typeof done === "string" ? { done } : {}),
      (error: unknown) => setState({ error: messageOf(error) }),
    );
  };
  return { ...state, run };
}
export type Action = ReturnType<typeof useAction>;

export type Query = Record<string, string | undefined>;

/** An address within the console. */
export function link(page: string, query: Query = {}): string {
  const given = Object.entries(query).filter((entry): entry is [string, string] => Boolean(entry[1]));
  return `#/${page}${given.length > 0 ? "?" : ""}${new URLSearchParams(given).toString()}`;
}

export function go(page: string, query: Query = {}) {
  location.hash = link(page, query);
}

export function useAddress(): { page: string; query: Query } {
  const [hash, setHash] = useState(location.hash);
  useEffect(() => {
    const follow = () => setHash(location.hash);
    addEventListener("hashchange", follow);
    follow();
    return () => removeEventListener("hashchange", follow);
  }, []);
  const [page = "", query] = hash.slice(2).split("?");
  return { page, query: Object.fromEntries(new URLSearchParams(query)) };
}
