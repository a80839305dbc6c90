// Turns centre lines into faces, so that walls meet without overlapping and rooms end at the walls.
import { thicknessOf } from './catalogue.ts';
import type { RoomDesign, WallDesign } from './design.ts';
import { distance, edgesOf, type Vec2 } from './outline.ts';

export const runsEast = ({ from, to }: Pick<WallDesign, 'from' | 'to'>): boolean => from[1] === to[1];

const touches = ({ from, to }: WallDesign, point: Vec2): boolean =>
  distance(from, point) + distance(point, to) - distance(from, to) < 1e-9;
const endsAt = ({ from, to }: WallDesign, point: Vec2): boolean => !distance(from, point) || !distance(to, point);
const halfThickness = (wall: WallDesign | undefined): number => (wall ? thicknessOf(wall.kind) / 2 : 0);

/**
 * Tells how far a wall runs past one end of its centre line. At a corner, the wall that is listed first runs through.
 */
export function overshoot(wall: WallDesign, end: Vec2, walls: WallDesign[]): number {
  const crossing = walls.find((other) => runsEast(other) !== runsEast(wall) && touches(other, end));
  if (!crossing) return 0;
  const first = walls.find((other) => touches(other, end));
  return first === wall && endsAt(crossing, end) ? halfThickness(crossing) : -halfThickness(crossing);
}

export function clearOutline({ corners }: RoomDesign, walls: WallDesign[]): Vec2[] {
  const shifts = edgesOf(corners).map(([from, to]): Vec2 => {
    const middle: Vec2 = [(from[0] + to[0]) / 2, (from[1] + to[1]) / 2];
    const half = halfThickness(
      walls.find((wall) => runsEast(wall) === runsEast({ from, to }) && touches(wall, middle)),
    );
    return [-Math.sign(to[1] - from[1]) * half, Math.sign(to[0] - from[0]) * half];
  });
  return corners.map(([x, y], index) => {
    const [before, after] = [shifts.at(index - 1), shifts[index]] as [Vec2, Vec2];
    return [x + before[0] + after[0], y + before[1] + after[1]];
  });
}
