import type { Finding, Node } from '../../../core/schemas/objects.ts';
import { isSpace, isStorey } from '../../../core/structure.ts';
import type { Entity } from '../entity.ts';
import type { IfcFile } from '../file.ts';
import type { Branch } from '../objects/tree.ts';
import { type Matrix, worldMatrix } from '../placement.ts';
import { called } from './describe.ts';

const COMPOSITIONS = ['PARTIAL', 'ELEMENT', 'COMPLEX'];
const MILLIMETRE = 0.001 + 1e-9;

const named = (node: Node): string => called(node.class, node.name);

type BranchAt = (record: number | undefined) => Branch | undefined;

/** Finds the nearest entry at or above `start` that passes a test. */
function above(start: Branch | undefined, at: BranchAt, wanted: (branch: Branch) => boolean): Branch | undefined {
  let branch = start;
  while (branch && !wanted(branch)) branch = at(branch.parent);
  return branch;
}

export function droppedLinkFinding(record: number, parent: number, at: BranchAt): Finding {
  const [{ node }, other] = [at(record), at(parent)] as [Branch, Branch];
  if (above(other, at, (branch) => branch.record === record)) {
    const detail = `${named(node)} is both above and below ${named(other.node)}. The link that closes the cycle is ignored.`;
    return { code: 'aggregation-cycle', object: node.id, detail };
  }
  const detail = `${named(node)} has several parents. Its link to ${named(other.node)} is ignored.`;
  return { code: 'multiple-containers', object: node.id, detail };
}

/** Measures how far the origin of `inner` lies along the Z axis of `outer`. */
function heightIn(outer: Matrix, inner: Matrix): number {
  let height = 0;
  for (let axis = 0; axis < 3; axis++)
    height += ((inner[12 + axis] as number) - (outer[12 + axis] as number)) * (outer[8 + axis] as number);
  return height;
}

function elevationMismatch({ records, units, objects: { tree } }: IfcFile, storey: Entity): string | undefined {
  const [elevation, placement] = [storey.number('Elevation'), storey.ref('ObjectPlacement')];
  if (elevation === null || placement === null || !records.has(placement)) return undefined;
  const building = above(
    tree.at(storey.id),
    (record) => tree.at(record),
    ({ node }) => node.class === 'IfcBuilding',
  );
  const zero = worldMatrix(records, records.entity(building?.record)?.ref('ObjectPlacement'));
  const [said, placed] = [elevation * units.metres, heightIn(zero, worldMatrix(records, placement)) * units.metres];
  if (Math.abs(said - placed) <= MILLIMETRE) return undefined;
  return `has an Elevation of ${said.toFixed(3)} m, but is placed at ${placed.toFixed(3)} m in its building.`;
}

/**
 * Yields what is wrong with a node, each time as a code and the rest of a sentence that starts with the node's name.
 */
export function* nodeFaults(file: IfcFile, entity: Entity): Generator<[code: string, what: string]> {
  const { tree } = file.objects;
  const { node, parent } = tree.at(entity.id) as Branch;
  const outer = tree.at(parent)?.node;
  const nested = outer?.class === node.class && (isStorey(node) || isSpace(node));
  if (nested && COMPOSITIONS.indexOf(node.composition) >= COMPOSITIONS.indexOf(outer.composition))
    yield [
      'composition-order',
      `is ${node.composition} inside ${named(outer)}, which is ${outer.composition}. The inner one must be lower.`,
    ];
  const mismatch = isStorey(node) && elevationMismatch(file, entity);
  if (mismatch) yield ['elevation-mismatch', mismatch];
}
