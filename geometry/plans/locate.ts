import type { Point } from '../../core/schemas/common.ts';
import type { Bounds, Polygon } from '../../core/schemas/plans.ts';
import { contains } from './flat/rings.ts';
import type { StoreyLevel } from './levels.ts';

export interface SpaceBox {
  record: number;
  id: string;
  storey: string | null;
  x0: number;
  y0: number;
  x1: number;
  y1: number;
  bottom: number;
  top: number | null;
}

/** The `extent` of a level is the box around what the storey itself holds. */
export type MeasuredLevel = StoreyLevel & { extent?: Bounds };

/** A position may lie this many metres outside a space or under a floor. */
const TOLERANCE = 0.001;
/** Foundations lie a little under the lowest storey. */
const MAX_METRES_BELOW_FLOOR = 2;

/**
 * Finds the space at a position. `spaces` must be sorted smallest first. Where one room's ceiling is another's floor,
 * the position is in the upper.
 */
export function spaceAt(
  [x, y, z]: Point,
  spaces: SpaceBox[],
  outlineOf: (space: SpaceBox) => Polygon[],
): SpaceBox | undefined {
  const around = spaces
    .filter(
      (box) => x >= box.x0 - TOLERANCE && x <= box.x1 + TOLERANCE && y >= box.y0 - TOLERANCE && y <= box.y1 + TOLERANCE,
    )
    .filter(
      (box) =>
        z >= box.bottom - TOLERANCE && z <= (box.top ?? Infinity) + TOLERANCE && contains(outlineOf(box), [x, y]),
    );
  return around.find(({ top }) => z < (top ?? Infinity) - TOLERANCE) ?? around[0];
}

function gapTo([x, y]: Point, { extent }: MeasuredLevel): number {
  if (!extent) return Infinity;
  const { min, max } = extent;
  return Math.hypot(Math.max(min[0] - x, 0, x - max[0]), Math.max(min[1] - y, 0, y - max[1]));
}

/**
 * Finds the storey for a position that is in no space: the highest floor under it in the nearest building. `levels`
 * must be sorted lowest first.
 */
export function storeyAt(position: Point, levels: MeasuredLevel[]): string | null {
  const nearest = levels.reduce<MeasuredLevel | undefined>(
    (best, level) => (gapTo(position, level) < (best ? gapTo(position, best) : Infinity) ? level : best),
    undefined,
  );
  // A partial storey covers only a part of its floor.
  const candidates = levels
    .filter((level) => !nearest || level.building === nearest.building)
    .filter((level) => level.plans.length === 1 || !level.extent || !gapTo(position, level));
  const floor =
    candidates.findLast(({ z }) => z <= position[2] + TOLERANCE) ??
    candidates.find(({ z }) => z <= position[2] + MAX_METRES_BELOW_FLOOR);
  const rank = (level: MeasuredLevel): number => (gapTo(position, level) ? 0 : level.plans.length);
  return candidates.filter(({ z }) => z === floor?.z).sort((a, b) => rank(b) - rank(a))[0]?.id ?? null;
}
