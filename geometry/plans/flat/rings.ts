import type { Line, PlanPoint, Polygon } from '../../../core/schemas/plans.ts';

export const distance = (a: PlanPoint, b: PlanPoint): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

/** Rounds a length to a tenth of a millimetre. */
export const roundLength = (metres: number): number => Math.round(metres * 1e4) / 1e4 + 0;
export const toPlanPoint = ([x, y]: [number, number, ...number[]]): PlanPoint => [roundLength(x), roundLength(y)];

function* edgesOf(rings: Line[]): Generator<[PlanPoint, PlanPoint]> {
  for (const ring of rings) for (const [index, point] of ring.entries()) yield [ring.at(index - 1) as PlanPoint, point];
}

/**
 * Returns a ring's area, which is positive if the ring runs anticlockwise. Measuring from the first point keeps it
 * exact far from the origin.
 */
export function signedArea(ring: Line): number {
  const [x, y] = ring[0] ?? [0, 0];
  let twice = 0;
  for (let index = 2; index < ring.length; index++) {
    const a = ring[index - 1] as PlanPoint;
    const b = ring[index] as PlanPoint;
    twice += (a[0] - x) * (b[1] - y) - (b[0] - x) * (a[1] - y);
  }
  return twice / 2;
}

export const areaOf = (polygons: Polygon[]): number => polygons.flat().reduce((sum, ring) => sum + signedArea(ring), 0);

/** Finds where the rings cross the line on which coordinate `fixed` is `level`, in order along it. */
export function crossings(rings: Line[], fixed: 0 | 1, level: number): number[] {
  const free = fixed ? 0 : 1;
  const found: number[] = [];
  for (const ring of rings) {
    let a = ring.at(-1) as PlanPoint;
    for (const b of ring) {
      if (a[fixed] > level !== b[fixed] > level)
        found.push(a[free] + ((level - a[fixed]) / (b[fixed] - a[fixed])) * (b[free] - a[free]));
      a = b;
    }
  }
  return found.sort((a, b) => a - b);
}

function distanceToEdge(point: PlanPoint, a: PlanPoint, b: PlanPoint): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const along = ((point[0] - a[0]) * dx + (point[1] - a[1]) * dy) / (dx * dx + dy * dy || 1);
  const t = Math.min(1, Math.max(0, along));
  return distance(point, [a[0] + t * dx, a[1] + t * dy]);
}

/** Tells whether a point is in the polygons. A point on the outline counts as inside. */
export function contains(polygons: Polygon[], point: PlanPoint): boolean {
  const rings = polygons.flat();
  if (crossings(rings, 1, point[1]).filter((x) => x < point[0]).length % 2) return true;
  return edgesOf(rings).some(([a, b]) => distanceToEdge(point, a, b) < 1e-4);
}

export function centroidOf(ring: Line): PlanPoint {
  const origin = ring[0] ?? [0, 0];
  const area = signedArea(ring);
  const centre: PlanPoint = [...origin];
  for (const [a, b] of edgesOf([ring])) {
    const share = signedArea([origin, a, b]) / area / 3;
    for (const axis of [0, 1] as const) centre[axis] += share * (a[axis] + b[axis] - 2 * origin[axis]);
  }
  return toPlanPoint(centre);
}
