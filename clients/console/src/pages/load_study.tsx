import { useEffect, useRef, useState } from "preact/hooks";
import paper from "../../../../docs/examples/studies/paper.toml";
import similarity from "../../../../docs/examples/studies/similarity.toml";
import { getStudy, loadStudy } from "../api/studies";
import { onSubmit } from "../ui/forms";
import { go, useAction, useLoad, type Query } from "../ui/hooks";
import { Loaded, Outcome, Page } from "../ui/layout";

/** `faultLine` is marked, and takes the cursor. */
function Editor({ text, onChange, faultLine }: { text: string; onChange: (text: string) => void; faultLine?: number }) {
  const gutter = useRef<HTMLPreElement>(null);
  const area = useRef<HTMLTextAreaElement>(null);
  const lines = text.split("\n");
  useEffect(() => {
    const [element, marked] = [area.current, gutter.current?.querySelector(".fault")];
    if (!element || !marked || !faultLine) return;
    const start = lines.slice(0, faultLine - 1).reduce((sum, line) => sum + line.length + 1, 0);
    element.focus();
    element.setSelectionRange(start, start);
    element.scrollTop = faultLine * marked.clientHeight - element.clientHeight / 2;
  }, [faultLine]);
  return (
    <div class="editor">
      <pre ref={gutter} aria-hidden>
        {lines.map((_, i) => (
          <span class={i + 1 === faultLine ? "fault" : undefined}>{i + 1}</span>
        ))}
      </pre>
      <textarea
        ref={area}
        aria-label="The study's text"
        placeholder="Open a file, take an example, or paste a study here."
        spellcheck={false}
        required
        value={text}
        onInput={(event) => onChange(event.currentTarget.value)}
        onScroll={(event) => gutter.current?.scrollTo(0, event.currentTarget.scrollTop)}
      />
    </div>
  );
}

function Form({ initial }: { initial: string }) {
  const [file, setFile] = useState({ text: initial, fileName: "study.toml" });
  const picker = useRef<HTMLInputElement>(null);
  const action = useAction();
  const open = (chosen?: File) =>
    action.run(async () => {
      if (!chosen) return;
      if (chosen.size > 1e6) throw new Error(`${chosen.name} is over 1 MB, which is too large for a study's file.`);
      setFile({ text: (await chosen.text()).replaceAll("\r\n", "\n"), fileName: chosen.name });
    });
  const load = () => action.run(async () => go("study", { id: (await loadStudy(file)).study.id }));
  const line = action.error && /, line (\d+): /.exec(action.error)?.[1];
  return (
    <form class="stack" onSubmit={onSubmit(load)}>
      <div class="row">
        <input
          ref={picker}
          type="file"
          accept=".toml"
          hidden
          onChange={(event) => {
            open(event.currentTarget.files?.[0]);
            event.currentTarget.value = "";
          }}
        />
        <button type="button" onClick={() => picker.current?.click()}>
          Open a file
        </button>
        {Object.entries({ paper, similarity }).map(([name, text]) => (
          <button type="button" onClick={() => setFile({ text, fileName: `${name}.toml` })}>
            Example: {name}
          </button>
        ))}
        <button class="solid">Check and load</button>
      </div>
      <Outcome of={action} />
      <Editor
        text={file.text}
        onChange={(text) => setFile({ ...file, text })}
        faultLine={line ? Number(line) : undefined}
      />
    </form>
  );
}

export function LoadStudy({ query }: { query: Query }) {
  const initial = useLoad(async () => (query.id ? (await getStudy({ study: query.id })).text : ""), [query.id]);
  return (
    <Page
      title="Load a study"
      about="A changed text under the same name becomes a new version. Earlier sessions keep theirs."
    >
      <Loaded from={initial}>{(text) => <Form initial={text} />}</Loaded>
    </Page>
  );
}
