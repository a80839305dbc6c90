import type { Entity } from './entity.ts';
import type { Records } from './records.ts';

type Vector3 = [number, number, number];

/** A matrix has 4 x 4 cells, listed column by column. */
export type Matrix = number[];

const IDENTITY: Matrix = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
/** Real chains of placements are a handful long; a longer one is a loop. */
const MAX_CHAIN_LENGTH = 64;

const cross = ([a, b, c]: Vector3, [x, y, z]: Vector3): Vector3 => [b * z - c * y, c * x - a * z, a * y - b * x];

function normalize(vector: Vector3 | undefined): Vector3 | undefined {
  const length = vector ? Math.hypot(...vector) : 0;
  return length > 1e-12 ? (vector?.map((part) => part / length) as Vector3) : undefined;
}

function vectorOf(entity: Entity | undefined, attribute: string): Vector3 | undefined {
  const parts = entity?.list(attribute);
  return parts && ([0, 1, 2].map((axis) => (typeof parts[axis] === 'number' ? parts[axis] : 0)) as Vector3);
}

/** Returns the matrix of an IfcAxis2Placement, in two or three dimensions. */
function axisMatrix(records: Records, placement: Entity | undefined): Matrix {
  if (!placement) return IDENTITY;
  const direction = (attribute: string): Vector3 | undefined =>
    normalize(vectorOf(records.entity(placement.ref(attribute)), 'DirectionRatios'));
  const origin = vectorOf(records.entity(placement.ref('Location')), 'Coordinates') ?? [0, 0, 0];
  const z = direction('Axis') ?? [0, 0, 1];
  const y =
    normalize(cross(z, direction('RefDirection') ?? [1, 0, 0])) ??
    normalize(cross(z, [1, 0, 0])) ??
    cross(z, [0, 1, 0]);
  return [...cross(y, z), 0, ...y, 0, ...z, 0, ...origin, 1];
}

const multiply = (a: Matrix, b: Matrix): Matrix =>
  IDENTITY.map((_, cell) => {
    let sum = 0;
    for (let k = 0; k < 4; k++) sum += (a[4 * k + (cell & 3)] as number) * (b[(cell & 12) + k] as number);
    return sum;
  });

function ownMatrix(records: Records, placement: Entity): Matrix {
  const axes = placement.ref('CartesianPosition') ?? placement.ref('RelativePlacement');
  return axisMatrix(records, records.entity(axes));
}

/**
 * Returns where an IfcObjectPlacement is in the world, in the file's length unit. A missing placement is at the origin.
 */
export function worldMatrix(records: Records, placementId: number | null | undefined): Matrix {
  const chain: Entity[] = [];
  for (let at = records.entity(placementId); at && chain.length < MAX_CHAIN_LENGTH; ) {
    chain.push(at);
    const parent = at.ref('PlacementRelTo');
    at = chain.some(({ id }) => id === parent) ? undefined : records.entity(parent);
  }
  return chain.reduceRight((world, placement) => {
    // Parents are shared by thousands of objects.
    const own = records.store.memoize(`placement ${placement.id}`, () => ({
      value: ownMatrix(records, placement),
      bytes: 300,
    }));
    return multiply(world, own);
  }, IDENTITY);
}
