import type { PlanElement } from '../../core/schemas/plans.ts';
import { type IfcClass, inherits } from '../../core/standard/classes.ts';
import { type DrawingInput, EMPTY_BODY_FAULT, failedDrawing, type ObjectDrawing, type PlanMark } from './drawing.ts';
import { sectionOf } from './flat/flatten.ts';
import { Region } from './flat/region.ts';
import type { StoreyLevel } from './levels.ts';
import type { MeshTask } from './mesh/batch.ts';
import { boundsOf, type Mesh } from './mesh/shape.ts';
import { bodiesOf, reachedFrom, voidsOf } from './sources.ts';
import { swingsOf } from './swings.ts';

/**
 * The cut is just over 1.2 m above the floor, so that a face at exactly that height falls below it whatever its
 * rounding.
 */
const CUT_HEIGHT = 1.2005;
/** An opening that starts lower than this many metres above the floor is a doorway. */
const MIN_SILL_HEIGHT = 0.2;

const CUT_CLASSES = [
  'IfcWall',
  'IfcColumn',
  'IfcDoor',
  'IfcWindow',
  'IfcCurtainWall',
  'IfcPlate',
  'IfcMember',
  'IfcChimney',
];

export const isCutOnPlan = (ifcClass: IfcClass): boolean => CUT_CLASSES.some((name) => inherits(ifcClass, name));

/**
 * Cuts an element at one level. Openings are taken away on plan, which is exact, and far quicker and surer than between
 * solids.
 */
function cutAt(
  input: DrawingInput,
  level: StoreyLevel,
  empty: Region,
  body: Mesh[],
  voids: Mesh[],
): PlanElement | undefined {
  const z = level.z + CUT_HEIGHT;
  const whole = sectionOf(empty, body, z);
  const polygons = whole.difference(sectionOf(empty, voids, z)).toPolygons();
  if (!polygons.length) return undefined;
  const raised = voids.filter(
    (mesh) => (boundsOf({ meshes: [mesh], curves: [] })?.min[2] ?? 0) > level.z + MIN_SILL_HEIGHT,
  );
  const sills = whole.intersection(sectionOf(empty, raised, z)).toPolygons();
  const swings = input.product.is('IfcDoor') ? swingsOf(input, polygons) : [];
  return {
    id: input.id,
    class: input.product.class.name,
    polygons,
    ...(sills.length && { sills }),
    ...(swings.length && { swings }),
  };
}

/** An element is on the plan of every storey whose cut it crosses, and on each only once. */
function marksOf(
  { ownLevel }: DrawingInput,
  crossed: StoreyLevel[],
  cut: (level: StoreyLevel) => PlanElement | undefined,
): PlanMark[] {
  const marks = new Map<string, PlanMark>();
  for (const level of crossed.toSorted(
    (a, b) => Number(b === ownLevel) - Number(a === ownLevel) || a.plans.length - b.plans.length,
  )) {
    const item = cut(level);
    if (item) for (const plan of level.plans) if (!marks.has(plan)) marks.set(plan, { plan, layer: 'elements', item });
  }
  return [...marks.values()];
}

export function elementTask(input: DrawingInput): MeshTask<ObjectDrawing, 'body' | 'voids'> | undefined {
  const { file, product, levels } = input;
  const wholes = reachedFrom(file.records, product, 'whole');
  if (wholes.some((whole) => whole.is('IfcStair') || whole.is('IfcRailing'))) return undefined;
  const body = bodiesOf(file.records, product, (part) => !isCutOnPlan(part.class) && part.class !== product.class);
  if (!body.length) return undefined;
  const isFilling = product.is('IfcDoor') || product.is('IfcWindow');
  return {
    sources: { body, voids: voidsOf(file.records, isFilling ? [product] : wholes) },
    failed: failedDrawing,
    run(shapes) {
      const { meshes, curves } = shapes('body');
      const bounds = boundsOf({ meshes, curves: [] });
      if (!bounds) return curves.length ? {} : failedDrawing(EMPTY_BODY_FAULT);
      const crossed = levels.filter(({ z }) => bounds.min[2] < z + CUT_HEIGHT && z + CUT_HEIGHT < bounds.max[2]);
      const voids = crossed.length ? shapes('voids').meshes : [];
      return {
        bounds,
        marks: marksOf(input, crossed, (level) => cutAt(input, level, Region.emptyNear(bounds.min), meshes, voids)),
      };
    },
  };
}
