import type { Point } from '../../core/schemas/common.ts';
import type { Bounds, Line, PlanPoint, PlanStair } from '../../core/schemas/plans.ts';
import type { Entity } from '../../formats/ifc/entity.ts';
import { type DrawingInput, EMPTY_BODY_FAULT, failedDrawing, type ObjectDrawing, type PlanMark } from './drawing.ts';
import { enclosedBy, flatRing, projectionOf } from './flat/flatten.ts';
import { Region } from './flat/region.ts';
import { areaOf, centroidOf, distance, signedArea } from './flat/rings.ts';
import type { MeshTask } from './mesh/batch.ts';
import { boundsOf, type Mesh, trianglesOf } from './mesh/shape.ts';
import { bodiesOf, reachedFrom, shapeSourcesOf } from './sources.ts';

const MAX_TREAD_HEIGHTS = 300;
const MIN_TREAD_AREA = 0.04;
/** A step rises less than this many metres. A flight may end a riser short of the floor that it leads to. */
const MAX_RISE = 0.5;
const MIN_RISE = 0.1;

interface StairStep {
  z: number;
  /** The rings are sorted largest first. */
  rings: Line[];
}

const isWalkedOn = (part: Entity): boolean => !part.is('IfcRailing') && !part.is('IfcMember');

/** Finds the level faces that can be seen from above, with one entry for each height, lowest first. */
function treadsOf(empty: Region, meshes: Mesh[]): StairStep[] {
  const isLevel = ([a, b, c]: Point[]): boolean =>
    [b, c].every((corner) => Math.abs((corner as Point)[2] - (a as Point)[2]) < 0.002);
  const faces = meshes.flatMap((mesh) => [...trianglesOf(mesh).filter(isLevel)]);
  const heights = [...Map.groupBy(faces, ([corner]) => Math.round(corner[2] * 200 + 0.25))].sort(([a], [b]) => b - a);
  if (heights.length > MAX_TREAD_HEIGHTS) return [];
  let covered = empty;
  const treads = heights.map(([, triangles]) => {
    const face = empty.fillUnion(triangles.map(flatRing));
    const seen = face.difference(covered);
    covered = covered.union([face]);
    const rings = seen
      .toPolygons()
      .filter((polygon) => areaOf([polygon]) > MIN_TREAD_AREA)
      .map(([outer]) => outer as Line);
    return { z: triangles[0]?.[0][2] ?? 0, rings: rings.sort((a, b) => signedArea(b) - signedArea(a)) };
  });
  return treads.filter(({ rings }) => rings.length).reverse();
}

/**
 * Returns the middles of the treads, if they rise as a stair's do. A face just under another is a ledge, not a tread.
 */
function ascentOf(steps: StairStep[]): Line {
  const treads = steps.filter(({ z }, index) => (steps[index + 1]?.z ?? Infinity) - z > MIN_RISE);
  const isRegular = treads.every(({ z }, index) => z - (treads[index - 1]?.z ?? z) < MAX_RISE);
  return isRegular && treads.length > 2 ? treads.map(({ rings }) => centroidOf(rings[0] as Line)) : [];
}

/** Joins axes into one line. They point upward, and those of an assembly's parts come in any order. */
function walkingLineOf(curves: Point[][], foot: PlanPoint | undefined): Line {
  const waiting = curves.map((curve) => ({ z: Math.round((curve[0] as Point)[2] * 100), line: flatRing(curve) }));
  const walked: Line = [];
  while (waiting.length) {
    const from = walked.at(-1) ?? foot;
    const gap = ({ line }: { line: Line }): number => (from ? distance(from, line[0] as PlanPoint) : 0);
    waiting.sort((a, b) => gap(b) - gap(a) || b.z - a.z);
    for (const point of waiting.pop()?.line ?? [])
      if (!walked.length || distance(walked.at(-1) as PlanPoint, point)) walked.push(point);
  }
  return walked;
}

function marksOf({ ownLevel, levels }: DrawingInput, { min, max }: Bounds, item: PlanStair): PlanMark[] {
  const start = ownLevel ?? levels.findLast(({ z }) => z < min[2] + MAX_RISE);
  const reached = levels.filter(({ z }) => z > min[2] + MAX_RISE && z < max[2] + MAX_RISE);
  const marks = new Map<string, PlanMark>();
  for (const plan of reached.flatMap((level) => level.plans))
    marks.set(plan, { plan, layer: 'stairs', item: { ...item, arriving: true } });
  for (const plan of start?.plans ?? []) marks.set(plan, { plan, layer: 'stairs', item });
  return [...marks.values()];
}

/** A stair is drawn whole, from above, with its flights and landings. */
export function stairTask(input: DrawingInput): MeshTask<ObjectDrawing, 'body' | 'footprint' | 'axis'> | undefined {
  const { id, product } = input;
  const { records } = input.file;
  if (!product.is('IfcStair') && reachedFrom(records, product, 'whole').some((whole) => whole.is('IfcStair')))
    return undefined;
  const isOwnPart = (part: Entity): boolean => part === product || (isWalkedOn(part) && !part.is('IfcStair'));
  const parts = reachedFrom(records, product, 'parts').filter(isOwnPart);
  const body = bodiesOf(records, product, isOwnPart);
  const ownAxis = shapeSourcesOf(records, product, 'axis');
  const axis = ownAxis.length ? ownAxis : parts.flatMap((part) => shapeSourcesOf(records, part, 'axis'));
  const footprint = body.length ? [] : shapeSourcesOf(records, product, 'footprint');
  return {
    sources: { body, footprint, axis },
    failed: failedDrawing,
    run(shapes) {
      const [{ meshes }, outline, { curves }] = [shapes('body'), shapes('footprint').curves, shapes('axis')];
      const bounds = boundsOf({ meshes, curves: meshes.length ? [] : [...outline, ...curves] });
      const fault = body.length && !meshes.length ? EMPTY_BODY_FAULT : undefined;
      if (!bounds) return { fault };
      const empty = Region.emptyNear(bounds.min);
      const steps = treadsOf(empty, meshes);
      const ascent = ascentOf(steps);
      const walkingLine = walkingLineOf(curves, steps[0]?.rings[0]?.[0]);
      const item: PlanStair = {
        id,
        polygons: (meshes.length ? projectionOf(empty, meshes) : enclosedBy(empty, outline)).toPolygons(),
        treads: steps.flatMap(({ rings }) => rings),
        ...(walkingLine.length > 1 ? { walkingLine } : ascent.length && { ascent }),
      };
      return { bounds, fault, marks: marksOf(input, bounds, item) };
    },
  };
}
