import type { Line, PlanPoint, Polygon } from '../../core/schemas/plans.ts';
import { worldMatrix } from '../../formats/ifc/placement.ts';
import type { DrawingInput } from './drawing.ts';
import { toPlanPoint } from './flat/rings.ts';

type DoorInput = Pick<DrawingInput, 'file' | 'product'>;

const ARC_STEPS = 10;
const MIN_DOOR_WIDTH = 0.3;

/** Gives each leaf's hinge, at the left (1) or right (-1) of the door, and its share of the width. */
function leavesOf(operation: string): [side: number, share: number][] {
  if (/^DOUBLE_DOOR_(SINGLE|DOUBLE)_SWING$/.test(operation))
    return [
      [1, 0.5],
      [-1, 0.5],
    ];
  const side = /^(?:SINGLE|DOUBLE)_SWING_(LEFT|RIGHT)$/.exec(operation)?.[1];
  return side ? [[side === 'LEFT' ? 1 : -1, 1]] : [];
}

function operationOf({ file: { records }, product }: DoorInput): string {
  const own = product.enum('OperationType');
  if (own && own !== 'NOTDEFINED') return own;
  return records.entity(records.links(product.id, 'type')[0]?.to)?.enum('OperationType') ?? '';
}

/** By the standard, a door's width lies along its own x, it opens towards its y, and left is as seen that way. */
export function swingsOf(door: DoorInput, cut: Polygon[]): Line[] {
  const { file, product } = door;
  const leaves = leavesOf(operationOf(door));
  if (!leaves.length) return [];
  const [xx = 0, xy = 0, , , yx = 0, yy = 0] = worldMatrix(file.records, product.ref('ObjectPlacement'));
  if (Math.abs(xx * yy - xy * yx) < 0.9999) return [];

  const points = cut.flat(2);
  const [x0, y0] = points[0] as PlanPoint;
  const local = points.map(([x, y]): PlanPoint => [(x - x0) * xx + (y - y0) * xy, (x - x0) * yx + (y - y0) * yy]);
  const extent = (axis: 0 | 1, among: PlanPoint[]): [number, number] =>
    among.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    );
  const [left, right] = extent(0, local);
  const [back, front] = extent(1, local);
  // A door that is deeper than wide has other axes than the standard's, or is modelled open.
  if (right - left < MIN_DOOR_WIDTH || front - back > 0.8 * (right - left)) return [];
  const width = Math.min(right - left, (product.number('OverallWidth') || Infinity) * file.units.metresPerUnit);

  return leaves.map(([side, share]) => {
    const hinge = (left + right - side * width) / 2;
    const [, face] = extent(
      1,
      local.filter(([x]) => Math.abs(x - (side > 0 ? left : right)) < 0.05),
    );
    const toWorld = (x: number, y: number): PlanPoint =>
      toPlanPoint([x0 + (hinge + x) * xx + (face + y) * yx, y0 + (hinge + x) * xy + (face + y) * yy]);
    const arc = Array.from({ length: ARC_STEPS + 1 }, (_, step) => (step / ARC_STEPS) * (Math.PI / 2));
    return [
      toWorld(0, 0),
      ...arc.map((angle) => toWorld(side * share * width * Math.sin(angle), share * width * Math.cos(angle))),
    ];
  });
}
