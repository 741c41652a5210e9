import type { ComponentChildren as Children } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Action, Loading } from "./hooks";

export function Page(props: { title: string; about?: Children; actions?: Children; children: Children }) {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    document.title = `${props.title} · mirrorlab`;
    if (!heading.current?.closest("main")?.contains(document.activeElement)) heading.current?.focus();
  }, [props.title]);
  return (
    <>
      <header class="heading">
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {props.title}
          </h1>
          {props.about && <p class="muted">{props.about}</p>}
        </div>
        <div class="row">{props.actions}</div>
      </header>
      {props.children}
    </>
  );
}

export function Card(props: { title?: Children; actions?: Children; children: Children }) {
  return (
    <section class="card">
      {props.title && (
        <header class="heading">
          <h2>{props.title}</h2>
          <div class="row">{props.actions}</div>
        </header>
      )}
      {props.children}
    </section>
  );
}

export function Empty(props: { title: string; children?: Children }) {
  return (
    <div class="empty">
      <strong>{props.title}</strong>
      <p>{props.children}</p>
    </div>
  );
}

export function Alert(props: { children: Children }) {
  return (
    <div class="alert" role="alert">
      {props.children}
    </div>
  );
}

export type Tone = "good" | "bad" | "warn" | "busy" | "plain";

export function Badge(props: { tone?: Tone; children: Children }) {
  return <span class={`badge ${props.tone ?? "plain"}`}>{props.children}</span>;
}

export function Outcome({ of }: { of: Action }) {
  if (of.error) return <Alert>{of.error}</Alert>;
  if (!of.busy && !of.done) return null;
  return (
    <div class={of.busy ? "notice working" : "notice"} role="status">
      {of.done ?? "Working…"}
    </div>
  );
}

export function Loaded<Value>({ from, children }: { from: Loading<Value>; children: (value: Value) => Children }) {
  return (
    <>
      {from.error && (
        <Alert>
          <span>
            {from.error} {from.value !== undefined && "What you see below is out of date."}
          </span>
          <button onClick={from.reload}>Try again</button>
        </Alert>
      )}
      {from.value !== undefined ? children(from.value) : !from.error && <p class="muted working">Loading…</p>}
    </>
  );
}

/** `columns` gives each heading's cell. A heading that starts with "_" is for screen readers only. */
export function Table<Row>(props: { rows: Row[]; columns: Record<string, ((row: Row) => Children) | false> }) {
  const columns = Object.entries(props.columns).flatMap(([heading, cell]) => (cell ? [{ heading, cell }] : []));
  return (
    <div class="scroll">
      <table>
        <thead>
          <tr>
            {columns.map(({ heading }) => (
              <th scope="col">{heading.startsWith("_") ? <span class="unseen">{heading.slice(1)}</span> : heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {props.rows.map((row) => (
            <tr>
              {columns.map(({ heading, cell }) => (
                <td class={heading.startsWith("_") ? "end" : undefined}>{cell(row)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Names and values. One without a value is left out. */
export function Facts(props: { of: Record<string, Children> }) {
  return (
    <dl class="facts">
      {Object.entries(props.of).map(
        ([name, value]) =>
          value && (
            <div>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </div>
          ),
      )}
    </dl>
  );
}
