import type { Point } from '../../../core/schemas/common.ts';
import type { Bounds, Line, Polygon } from '../../../core/schemas/plans.ts';

/** Holds one solid or surface, as x, y, z for each vertex, and three vertices for each triangle. */
export interface Mesh {
  positions: Float64Array;
  indices: Uint32Array;
}

/** Holds geometry in world coordinates, in metres, with Z up. */
export interface WorldShape {
  meshes: Mesh[];
  curves: Point[][];
}

/** The message says why one object cannot be drawn, as the end of a sentence that starts with its name. */
export class ShapeError extends Error {}

export const vertexOf = (positions: Float64Array, vertex: number): Point =>
  [positions[3 * vertex], positions[3 * vertex + 1], positions[3 * vertex + 2]] as Point;

export function* trianglesOf({ positions, indices }: Mesh): Generator<[Point, Point, Point]> {
  const corner = (index: number): Point => vertexOf(positions, indices[index] as number);
  for (let at = 0; at + 2 < indices.length; at += 3) yield [corner(at), corner(at + 1), corner(at + 2)];
}

function emptyBounds(): Bounds {
  return { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
}

function extendBounds({ min, max }: Bounds, x: number, y: number, z: number): void {
  if (x < min[0]) min[0] = x;
  if (y < min[1]) min[1] = y;
  if (z < min[2]) min[2] = z;
  if (x > max[0]) max[0] = x;
  if (y > max[1]) max[1] = y;
  if (z > max[2]) max[2] = z;
}

const unlessEmpty = (bounds: Bounds): Bounds | undefined => (bounds.min[0] === Infinity ? undefined : bounds);

export function boundsOf({ meshes, curves }: WorldShape): Bounds | undefined {
  const bounds = emptyBounds();
  for (const { positions } of meshes)
    for (let at = 0; at < positions.length; at += 3)
      extendBounds(bounds, positions[at] as number, positions[at + 1] as number, positions[at + 2] as number);
  for (const curve of curves) for (const point of curve) extendBounds(bounds, ...point);
  return unlessEmpty(bounds);
}

export function flatBounds(polygons: Polygon[], lines: Line[] = []): Bounds | undefined {
  const bounds = emptyBounds();
  for (const rings of [...polygons, lines])
    for (const ring of rings) for (const point of ring) extendBounds(bounds, point[0], point[1], 0);
  return unlessEmpty(bounds);
}

export function joinBounds(a: Bounds | undefined, b: Bounds): Bounds {
  if (!a) return b;
  const pick = (choose: typeof Math.min, p: Point, q: Point): Point => [
    choose(p[0], q[0]),
    choose(p[1], q[1]),
    choose(p[2], q[2]),
  ];
  return { min: pick(Math.min, a.min, b.min), max: pick(Math.max, a.max, b.max) };
}
