import type { Bounds, PlanStair, Polygon } from '../../core/schemas/plans.ts';
import { type DrawingInput, type DrawnSpace, EMPTY_BODY_FAULT, failedDrawing, type ObjectDrawing } from './drawing.ts';
import { enclosedBy, projectionOf } from './flat/flatten.ts';
import { placeLabel } from './flat/label.ts';
import { Region } from './flat/region.ts';
import { areaOf, roundLength } from './flat/rings.ts';
import { floorAbove } from './levels.ts';
import type { MeshTask } from './mesh/batch.ts';
import { boundsOf, type WorldShape } from './mesh/shape.ts';
import { shapeSourcesOf } from './sources.ts';

interface ShapeOutline {
  polygons: Polygon[];
  bounds: Bounds;
}

function outlineOf(shape: WorldShape): ShapeOutline | undefined {
  const bounds = boundsOf(shape);
  if (!bounds) return undefined;
  const empty = Region.emptyNear(bounds.min);
  const polygons = (
    shape.meshes.length ? projectionOf(empty, shape.meshes) : enclosedBy(empty, shape.curves)
  ).toPolygons();
  return polygons.length ? { polygons, bounds } : undefined;
}

type OutlinePurpose = 'body' | 'footprint';

function outlineTask(
  { file, product }: DrawingInput,
  [best, second]: [OutlinePurpose, OutlinePurpose],
  draw: (outline: ShapeOutline) => ObjectDrawing,
): MeshTask<ObjectDrawing, OutlinePurpose> {
  const sources = {
    body: shapeSourcesOf(file.records, product, 'body'),
    footprint: shapeSourcesOf(file.records, product, 'footprint'),
  };
  const faultOf = (purpose: OutlinePurpose): string | undefined => {
    if (!sources[purpose].length) return undefined;
    return purpose === 'body' ? EMPTY_BODY_FAULT : 'has a FootPrint that encloses no area';
  };
  return {
    sources,
    failed: failedDrawing,
    run(shapes) {
      const preferred = outlineOf(shapes(best));
      if (preferred) return draw(preferred);
      const other = outlineOf(shapes(second));
      return other ? { ...draw(other), fault: faultOf(best) } : { fault: faultOf(best) ?? faultOf(second) };
    },
  };
}

export function spaceTask(input: DrawingInput): MeshTask<ObjectDrawing, OutlinePurpose> {
  const { id, product, ownLevel, levels } = input;
  return outlineTask(input, ['body', 'footprint'], ({ polygons, bounds }) => {
    const [bottom, highest] = [roundLength(bounds.min[2]), roundLength(bounds.max[2])];
    const top = highest - bottom > 0.01 ? highest : floorAbove(levels, ownLevel, bottom);
    const names = { name: product.text('Name'), longName: product.text('LongName'), storey: ownLevel?.id ?? null };
    return {
      bounds,
      space: { id, ...names, area: roundLength(areaOf(polygons)), bottom, top, label: placeLabel(polygons), polygons },
    };
  });
}

export const storeyTask = (input: DrawingInput): MeshTask<ObjectDrawing, OutlinePurpose> =>
  outlineTask(input, ['footprint', 'body'], ({ polygons, bounds }) => ({
    bounds,
    marks: (input.ownLevel?.plans ?? []).flatMap((plan) =>
      polygons.map((item) => ({ plan, layer: 'outline' as const, item })),
    ),
  }));

/** A name needs at least this many metres each way to be legible. */
const MIN_LABEL_SIZE = 0.8;

/**
 * Finds a place for a space's name that is clear of these stairs. Without room for one, the label stays where it is.
 */
export function labelBeside(
  { polygons, label }: DrawnSpace,
  stairs: Pick<PlanStair, 'polygons'>[],
): DrawnSpace['label'] {
  const empty = Region.emptyNear(label.point);
  const taken = empty.union(stairs.map((stair) => empty.fillEvenOdd(stair.polygons.flat())));
  const beside = placeLabel(empty.fillEvenOdd(polygons.flat()).difference(taken).toPolygons());
  return Math.min(beside.width, beside.height) >= MIN_LABEL_SIZE ? beside : label;
}
