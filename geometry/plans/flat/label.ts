import type { PlanPoint, PlanSpace, Polygon } from '../../../core/schemas/plans.ts';
import { areaOf, crossings, roundLength, toPlanPoint } from './rings.ts';

type SpaceLabel = PlanSpace['label'];
type Interval = [start: number, end: number];

/** Labels are tried at these shares of a room's height on plan. The middle comes first, and wins a tie. */
const HEIGHTS_TRIED = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.1, 0.9];
/** A usual name reaches this many metres to each side of its middle. */
const HALF_NAME_LENGTH = 1;
const MAX_SPANS_TRIED = 4;

function spansOf(polygon: Polygon, fixed: 0 | 1, level: number): Interval[] {
  const ends = crossings(polygon, fixed, level);
  return ends.flatMap((start, index): Interval[] => (index % 2 ? [] : [[start, ends[index + 1] ?? start]]));
}

const spanAround = (polygon: Polygon, fixed: 0 | 1, level: number, at: number): Interval =>
  spansOf(polygon, fixed, level).find(([start, end]) => start <= at && at <= end) ?? [at, at];

const centredLength = ([start, end]: Interval, at: number): number => roundLength(2 * Math.min(at - start, end - at));

/** Returns the span of y that is free at the middle of a name and at both of its ends. */
function freeVerticalSpan(polygon: Polygon, [x, y]: PlanPoint, width: number): Interval {
  const spans = [-1, 0, 1].map((side) => spanAround(polygon, 0, x + side * Math.min(HALF_NAME_LENGTH, 0.4 * width), y));
  return [Math.max(...spans.map(([start]) => start)), Math.min(...spans.map(([, end]) => end))];
}

function labelAt(polygon: Polygon, [x, y]: PlanPoint): SpaceLabel {
  const width = centredLength(spanAround(polygon, 1, y, x), x);
  return { point: toPlanPoint([x, y]), width, height: centredLength(freeVerticalSpan(polygon, [x, y], width), y) };
}

function* candidatesIn(polygon: Polygon): Generator<SpaceLabel> {
  const ys = (polygon[0] ?? []).map(([, y]) => y).sort((a, b) => a - b);
  const [low = 0, high = 0] = [ys[0], ys.at(-1)];
  for (const y of HEIGHTS_TRIED.map((share) => low + share * (high - low))) {
    const widest = spansOf(polygon, 1, y).sort((a, b) => b[1] - b[0] - (a[1] - a[0]));
    for (const [left, right] of widest.slice(0, MAX_SPANS_TRIED)) {
      const x = (left + right) / 2;
      const [bottom, top] = freeVerticalSpan(polygon, [x, y], right - left);
      yield labelAt(polygon, [x, (bottom + top) / 2]);
      yield labelAt(polygon, [x, y]);
    }
  }
}

const scoreOf = ({ width, height }: SpaceLabel): number => width * height * Math.min(width, 2 * height);

/** Finds where a name fits best: the centre of a plain room, and the middle of the roomiest part of any other. */
export function placeLabel(polygons: Polygon[]): SpaceLabel {
  let best: SpaceLabel = { point: polygons[0]?.[0]?.[0] ?? [0, 0], width: 0, height: 0 };
  const area = areaOf(polygons);
  for (const label of polygons.values().flatMap(candidatesIn)) {
    if (scoreOf(label) > 1.01 * scoreOf(best)) best = label;
    if (Math.abs((best.width * best.height) / area - 1) < 0.05) break;
  }
  return best;
}
