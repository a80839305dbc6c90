import type { Bounds, PlanStair, Polygon } from '../../core/schemas/plans.ts';
import { type Drawing, type DrawnSpace, EMPTY_BODY, failed, type Subject } from './drawing.ts';
import { enclosedBy, shadowOf } from './flat/flatten.ts';
import { labelOf } from './flat/label.ts';
import { Region } from './flat/region.ts';
import { areaOf, rounded } from './flat/rings.ts';
import { floorAbove } from './levels.ts';
import type { Task } from './mesh/batch.ts';
import { boundsOf, type Shape } from './mesh/shape.ts';
import { sourceOf } from './sources.ts';

interface Outline {
  polygons: Polygon[];
  bounds: Bounds;
}

function outlineOf(shape: Shape): Outline | undefined {
  const bounds = boundsOf(shape);
  if (!bounds) return undefined;
  const blank = Region.near(bounds.min);
  const polygons = (shape.meshes.length ? shadowOf(blank, shape.meshes) : enclosedBy(blank, shape.curves)).toPolygons();
  return polygons.length ? { polygons, bounds } : undefined;
}

type Purpose = 'body' | 'footprint';

function outlineTask(
  { file, product }: Subject,
  [best, second]: [Purpose, Purpose],
  draw: (outline: Outline) => Drawing,
): Task<Drawing, Purpose> {
  const sources = {
    body: sourceOf(file.records, product, 'body'),
    footprint: sourceOf(file.records, product, 'footprint'),
  };
  const faultOf = (purpose: Purpose): string | undefined => {
    if (!sources[purpose].length) return undefined;
    return purpose === 'body' ? EMPTY_BODY : 'has a FootPrint that encloses no area';
  };
  return {
    sources,
    failed,
    run(shapes) {
      const preferred = outlineOf(shapes(best));
      if (preferred) return draw(preferred);
      const other = outlineOf(shapes(second));
      return other ? { ...draw(other), fault: faultOf(best) } : { fault: faultOf(best) ?? faultOf(second) };
    },
  };
}

export function spaceTask(subject: Subject): Task<Drawing, Purpose> {
  const { id, product, home, levels } = subject;
  return outlineTask(subject, ['body', 'footprint'], ({ polygons, bounds }) => {
    const [bottom, highest] = [rounded(bounds.min[2]), rounded(bounds.max[2])];
    const top = highest - bottom > 0.01 ? highest : floorAbove(levels, home, bottom);
    const names = { name: product.text('Name'), longName: product.text('LongName'), storey: home?.id ?? null };
    return {
      bounds,
      space: { id, ...names, area: rounded(areaOf(polygons)), bottom, top, label: labelOf(polygons), polygons },
    };
  });
}

export const storeyTask = (subject: Subject): Task<Drawing, Purpose> =>
  outlineTask(subject, ['footprint', 'body'], ({ polygons, bounds }) => ({
    bounds,
    marks: (subject.home?.plans ?? []).flatMap((plan) =>
      polygons.map((item) => ({ plan, layer: 'outline' as const, item })),
    ),
  }));

/** A name needs at least this many metres each way to be legible. */
const SMALLEST_LABEL = 0.8;

/**
 * Finds a place for a space's name that is clear of these stairs. Without room for one, the label stays where it is.
 */
export function labelBeside(
  { polygons, label }: DrawnSpace,
  stairs: Pick<PlanStair, 'polygons'>[],
): DrawnSpace['label'] {
  const blank = Region.near(label.point);
  const taken = blank.plus(stairs.map((stair) => blank.within(stair.polygons.flat())));
  const beside = labelOf(blank.within(polygons.flat()).minus(taken).toPolygons());
  return Math.min(beside.width, beside.height) >= SMALLEST_LABEL ? beside : label;
}
