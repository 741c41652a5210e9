import type { SignatureMap } from "../api/trials";
import { colour, counted, rounded } from "../ui/format";

const [width, height, margin] = [520, 340, 36];
const [radius, letterWidth, lineHeight] = [6, 6.5, 12];

interface Label {
  text: string;
  x: number;
  y: number;
}

/** A label beside each dot, in order, where it fits the map and covers no dot and no earlier label. */
function placeLabels(dots: Label[]): Label[] {
  const taken = dots.map(({ x, y }) => ({ left: x - radius, right: x + radius, y }));
  return dots.flatMap(({ text, x, y }, index) => {
    const length = text.length * letterWidth;
    const sides = [x + radius + 4, x - radius - 4 - length].filter((left) => left > 0 && left + length < width);
    const free = (left: number) =>
      taken.every((box) => box.right < left || box.left > left + length || Math.abs(box.y - y) > lineHeight);
    const left = sides.find(free) ?? (index === 0 ? sides[0] : undefined);
    if (left === undefined) return [];
    taken.push({ left, right: left + length, y });
    return [{ text, x: left, y: y + 4 }];
  });
}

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
  const dots = map.points.map(({ name, participant, x, y }) => ({
    name,
    participant,
    text: participant || name,
    x: width / 2 + (x - across.middle) * pixelsPerEmd,
    y: height / 2 - (y - up.middle) * pixelsPerEmd,
  }));
  const chosenFirst = [...dots].sort((a, b) => Number(b.name === chosen) - Number(a.name === chosen));
  return (
    <figure>
      <svg
        class="map"
        viewBox={`0 0 ${width} ${height}`}
        role="img"
        aria-label={`Map of ${counted(map.points.length, "signature")}`}
      >
        {dots.map(({ name, participant, x, y }) => (
          <g class={name === chosen ? "chosen" : undefined} onClick={() => choose(name)}>
            <title>{name}</title>
            <circle cx={x} cy={y} r={radius} fill={colour(participants.indexOf(participant))} />
          </g>
        ))}
        {placeLabels(chosenFirst).map(({ text, x, y }) => (
          <text x={x} y={y}>
            {text}
          </text>
        ))}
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
