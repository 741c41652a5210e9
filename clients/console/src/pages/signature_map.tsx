import type { SignatureMap } from "../api/trials";
import { colour, counted, rounded } from "../ui/format";

const [width, height, margin] = [520, 340, 36];
const mostLabels = 20;

/** Both axes have one scale, so that distances on the page are EMDs. */
export function MdsMap({
  map,
  chosen,
  choose,
}: {
  map: SignatureMap;
  chosen?: string;
  choose: (name: string) => void;
}) {
  const extent = (values: number[]) => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return { middle: (low + high) / 2, span: Math.max(high - low, 1e-6) };
  };
  const [across, up] = [extent(map.points.map(({ x }) => x)), extent(map.points.map(({ y }) => y))];
  const pixelsPerEmd = Math.min((width - 2 * margin) / across.span, (height - 2 * margin) / up.span);
  const barEmd = Number((100 / pixelsPerEmd).toPrecision(1));
  const participants = [...new Set(map.points.map(({ participant }) => participant))];
  return (
    <figure>
      <svg
        class="map"
        viewBox={`0 0 ${width} ${height}`}
        role="img"
        aria-label={`Map of ${counted(map.points.length, "signature")}`}
      >
        {map.points.map(({ name, participant, x, y }) => {
          const [cx, cy] = [
            width / 2 + (x - across.middle) * pixelsPerEmd,
            height / 2 - (y - up.middle) * pixelsPerEmd,
          ];
          const side = cx > width / 2 ? -1 : 1;
          return (
            <g class={name === chosen ? "chosen" : undefined} onClick={() => choose(name)}>
              <title>{name}</title>
              <circle cx={cx} cy={cy} r={6} fill={colour(participants.indexOf(participant))} />
              {(name === chosen || map.points.length <= mostLabels) && (
                <text x={cx + 10 * side} y={cy + 4} text-anchor={side > 0 ? "start" : "end"}>
                  {participant || name}
                </text>
              )}
            </g>
          );
        })}
        <path d={`M12 ${height - 12}h${barEmd * pixelsPerEmd}`} />
        <text x={18 + barEmd * pixelsPerEmd} y={height - 8}>
          EMD {rounded(barEmd)}
        </text>
      </svg>
      <figcaption class="muted">
        Signatures that lie close have similar velocities. A participant's have one colour.
        {map.explainedShare !== undefined &&
          ` The two axes hold ${Math.round(100 * map.explainedShare)}% of the variance.`}
        {map.leftOut > 0 && ` The oldest ${map.leftOut} are left out.`}
      </figcaption>
    </figure>
  );
}
