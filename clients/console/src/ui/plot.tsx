import { useEffect, useRef } from "preact/hooks";
import uPlot from "uplot";
import { colour } from "./format";

export interface Curve {
  label: string;
  tS: number[];
  y: number[];
}

/** A pause in a curve longer than this is drawn as a gap. */
const gapS = 0.3;

function withGaps(curve: Curve): uPlot.AlignedData {
  const points = curve.tS.flatMap((t, i): [number, number | null][] => {
    const before = curve.tS[i - 1] ?? t;
    const point: [number, number | null] = [t, curve.y[i] ?? null];
    return t - before > gapS ? [[(t + before) / 2, null], point] : [point];
  });
  return [points.map(([t]) => t), points.map(([, y]) => y)];
}

/** Curves over time, each with its own stamps. */
export function Plot(props: { curves: Curve[]; yLabel: string; tRangeS: [number, number]; yRange?: [number, number] }) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>();
  const labels = props.curves.map((curve) => curve.label);
  useEffect(() => {
    const element = box.current;
    if (!element) return;
    const size = () => ({ width: element.clientWidth, height: 190 });
    const font = "12px system-ui, sans-serif";
    const axis = { stroke: "#55657a", font, labelFont: font, labelSize: 16, grid: { stroke: "#e8ecf1", width: 1 } };
    const made = new uPlot(
      {
        ...size(),
        cursor: { show: false },
        legend: { show: false },
        scales: { x: { time: false }, y: props.yRange ? { range: props.yRange } : {} },
        axes: [
          { ...axis, label: "Time (s)", size: 30 },
          { ...axis, label: props.yLabel, size: 44 },
        ],
        series: [{}, ...labels.map((_, i) => ({ stroke: colour(i), width: 2, points: { show: false } }))],
      },
      undefined,
      element,
    );
    plot.current = made;
    const observer = new ResizeObserver(() => made.setSize(size()));
    observer.observe(element);
    return () => {
      observer.disconnect();
      made.destroy();
    };
  }, [labels.length]);
  useEffect(() => {
    if (props.curves.length === 0) return;
    plot.current?.setData(uPlot.join(props.curves.map(withGaps)), false);
    plot.current?.setScale("x", { min: props.tRangeS[0], max: props.tRangeS[1] });
  });
  return (
    <figure>
      <div ref={box} role="img" aria-label={`${props.yLabel} over time: ${labels.join(", ")}`} />
      <figcaption class="legend">
        {labels.map((label, i) => (
          <span>
            <i style={{ background: colour(i) }} /> {label}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
