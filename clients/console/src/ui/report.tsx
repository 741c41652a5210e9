import { save } from "../api/client";
import { exportAnalysis, type AnalysisOptions, type TrialFilter } from "../api/trials";
import { useLoad } from "./hooks";
import { Card, Loaded } from "./layout";

/** The frame's own policy allows the report's styles, and its sandbox allows no script. */
function fill(frame: HTMLIFrameElement, html: string) {
  const root = frame.contentDocument?.documentElement;
  if (!root) return;
  root.innerHTML = html;
  new ResizeObserver(() => (frame.style.height = `${root.offsetHeight + 4}px`)).observe(root);
}

export function Report(props: { filter: TrialFilter; options?: AnalysisOptions; name: string }) {
  const report = useLoad(async () => {
    const file = await exportAnalysis({ filter: props.filter, options: props.options, report: true });
    return { file, html: await file.text() };
  }, [props.filter, props.options]);
  const file = report.value?.file;
  return (
    <Card
      title="Report"
      actions={file && <button onClick={() => save(file, props.name, "html")}>Download report</button>}
    >
      <Loaded from={report}>
        {({ html }) => (
          <iframe
            title="Report"
            sandbox="allow-same-origin"
            src="/frame"
            onLoad={(event) => fill(event.currentTarget, html)}
          />
        )}
      </Loaded>
    </Card>
  );
}
