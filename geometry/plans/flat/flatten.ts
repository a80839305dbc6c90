// These functions go from three dimensions to two. `empty` is an empty region near the shape.
import type { Point } from '../../../core/schemas/common.ts';
import type { Line, PlanPoint } from '../../../core/schemas/plans.ts';
import { type Mesh, trianglesOf } from '../mesh/shape.ts';
import { chainRings } from './chain.ts';
import type { Region } from './region.ts';
import { distance, signedArea, toPlanPoint } from './rings.ts';

function segmentsAt({ positions, indices }: Mesh, z: number): Line[] {
  const at = (vertex: number, axis: number): number => positions[3 * vertex + axis] as number;
  // An edge is always cut from its lower end, so that two triangles agree on the point where their common edge is cut.
  const cut = (a: number, b: number): PlanPoint => {
    const [low, high] = at(a, 2) < at(b, 2) ? [a, b] : [b, a];
    const t = (z - at(low, 2)) / (at(high, 2) - at(low, 2));
    return toPlanPoint([at(low, 0) + t * (at(high, 0) - at(low, 0)), at(low, 1) + t * (at(high, 1) - at(low, 1))]);
  };
  const segments: Line[] = [];
  for (let index = 0; index + 2 < indices.length; index += 3) {
    const a = indices[index] as number;
    const b = indices[index + 1] as number;
    const c = indices[index + 2] as number;
    const crossesAB = at(a, 2) > z !== at(b, 2) > z;
    const crossesBC = at(b, 2) > z !== at(c, 2) > z;
    if (!crossesAB && !crossesBC) continue;
    const from = crossesAB ? cut(a, b) : cut(b, c);
    const to = crossesAB && crossesBC ? cut(b, c) : cut(c, a);
    if (distance(from, to)) segments.push([from, to]);
  }
  return segments;
}

function meshSection(empty: Region, mesh: Mesh, z: number): Region {
  const segments = segmentsAt(mesh, z);
  const region = empty.fillEvenOdd(chainRings(segments));
  if (!region.isEmpty || !segments.length) return region;
  // Faces that are given once for each side cancel out.
  const single = new Map(segments.map((segment) => [segment.map(String).sort().join(), segment]));
  return empty.fillEvenOdd(chainRings([...single.values()]));
}

/** Cuts through meshes at a height. It does not rely on the winding of their faces, which exporters get wrong. */
export const sectionOf = (empty: Region, meshes: Mesh[], z: number): Region =>
  empty.union(meshes.map((mesh) => meshSection(empty, mesh, z)));

export const flatRing = (points: Point[]): Line => points.map(toPlanPoint);

/** Returns all that meshes cover, seen from above. */
export function projectionOf(empty: Region, meshes: Mesh[]): Region {
  const faces = meshes.values().flatMap(trianglesOf).map(flatRing);
  return empty.fillUnion(faces.filter((ring) => Math.abs(signedArea(ring)) > 1e-8));
}

/** Returns the region that the curves of a FootPrint enclose. */
export const enclosedBy = (empty: Region, curves: Point[][]): Region =>
  empty.fillEvenOdd(chainRings(curves.map(flatRing)));
