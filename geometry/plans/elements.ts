import type { PlanElement } from '../../core/schemas/plans.ts';
import { type IfcClass, inherits } from '../../core/standard/classes.ts';
import { type Drawing, EMPTY_BODY, failed, type Mark, type Subject } from './drawing.ts';
import { sectionOf } from './flat/flatten.ts';
import { Region } from './flat/region.ts';
import type { Level } from './levels.ts';
import type { Task } from './mesh/batch.ts';
import { boundsOf, type Mesh } from './mesh/shape.ts';
import { bodiesOf, reachedFrom, voidsOf } from './sources.ts';
import { swingsOf } from './swings.ts';

/**
 * The cut is just over 1.2 m above the floor, so that a face at exactly that height falls below it whatever its
 * rounding.
 */
const CUT_HEIGHT = 1.2005;
/** An opening that starts lower than this many metres above the floor is a doorway. */
const LOWEST_SILL = 0.2;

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

export const isCut = (ifcClass: IfcClass): boolean => CUT_CLASSES.some((name) => inherits(ifcClass, name));

/**
 * Cuts an element at one level. Openings are taken away on plan, which is exact, and far quicker and surer than between
 * solids.
 */
function cutAt(subject: Subject, level: Level, blank: Region, body: Mesh[], voids: Mesh[]): PlanElement | undefined {
  const z = level.z + CUT_HEIGHT;
  const whole = sectionOf(blank, body, z);
  const polygons = whole.minus(sectionOf(blank, voids, z)).toPolygons();
  if (!polygons.length) return undefined;
  const raised = voids.filter(
    (mesh) => (boundsOf({ meshes: [mesh], curves: [] })?.min[2] ?? 0) > level.z + LOWEST_SILL,
  );
  const sills = whole.shared(sectionOf(blank, raised, z)).toPolygons();
  const swings = subject.product.is('IfcDoor') ? swingsOf(subject, polygons) : [];
  return {
    id: subject.id,
    class: subject.product.class.name,
    polygons,
    ...(sills.length && { sills }),
    ...(swings.length && { swings }),
  };
}

/** An element is on the plan of every storey whose cut it crosses, and on each only once. */
function marksOf({ home }: Subject, crossed: Level[], cut: (level: Level) => PlanElement | undefined): Mark[] {
  const marks = new Map<string, Mark>();
  for (const level of crossed.toSorted(
    (a, b) => Number(b === home) - Number(a === home) || a.plans.length - b.plans.length,
  )) {
    const item = cut(level);
    if (item) for (const plan of level.plans) if (!marks.has(plan)) marks.set(plan, { plan, layer: 'elements', item });
  }
  return [...marks.values()];
}

export function elementTask(subject: Subject): Task<Drawing, 'body' | 'voids'> | undefined {
  const { file, product, levels } = subject;
  const wholes = reachedFrom(file.records, product, 'whole');
  if (wholes.some((whole) => whole.is('IfcStair') || whole.is('IfcRailing'))) return undefined;
  const body = bodiesOf(file.records, product, (part) => !isCut(part.class) && part.class !== product.class);
  if (!body.length) return undefined;
  const isFilling = product.is('IfcDoor') || product.is('IfcWindow');
  return {
    sources: { body, voids: voidsOf(file.records, isFilling ? [product] : wholes) },
    failed,
    run(shapes) {
      const { meshes, curves } = shapes('body');
      const bounds = boundsOf({ meshes, curves: [] });
      if (!bounds) return curves.length ? {} : failed(EMPTY_BODY);
      const crossed = levels.filter(({ z }) => bounds.min[2] < z + CUT_HEIGHT && z + CUT_HEIGHT < bounds.max[2]);
      const voids = crossed.length ? shapes('voids').meshes : [];
      return {
        bounds,
        marks: marksOf(subject, crossed, (level) => cutAt(subject, level, Region.near(bounds.min), meshes, voids)),
      };
    },
  };
}
