import type { Finding, Node } from '../../../core/schemas/objects.ts';
import { isSpace, isStorey } from '../../../core/structure.ts';
import type { Entity } from '../entity.ts';
import type { IfcFile } from '../file.ts';
import type { SpatialTreeEntry } from '../objects/tree.ts';
import { type Matrix, worldMatrix } from '../placement.ts';
import { formatObjectName } from './object-name.ts';

const COMPOSITIONS = ['PARTIAL', 'ELEMENT', 'COMPLEX'];
const ELEVATION_TOLERANCE_METRES = 0.001 + 1e-9;

const formatNodeName = (node: Node): string => formatObjectName(node.class, node.name);

type EntryLookup = (record: number | undefined) => SpatialTreeEntry | undefined;

/** Finds the nearest entry at or above `start` that passes a test. */
function findAncestor(
  start: SpatialTreeEntry | undefined,
  at: EntryLookup,
  matches: (entry: SpatialTreeEntry) => boolean,
): SpatialTreeEntry | undefined {
  let entry = start;
  while (entry && !matches(entry)) entry = at(entry.parent);
  return entry;
}

export function droppedLinkFinding(record: number, parent: number, at: EntryLookup): Finding {
  const [{ node }, other] = [at(record), at(parent)] as [SpatialTreeEntry, SpatialTreeEntry];
  if (findAncestor(other, at, (entry) => entry.record === record)) {
    const detail = `${formatNodeName(node)} is both above and below ${formatNodeName(other.node)}. The link that closes the cycle is ignored.`;
    return { code: 'aggregation-cycle', object: node.id, detail };
  }
  const detail = `${formatNodeName(node)} has several parents. Its link to ${formatNodeName(other.node)} is ignored.`;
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
  const building = findAncestor(
    tree.at(storey.id),
    (record) => tree.at(record),
    ({ node }) => node.class === 'IfcBuilding',
  );
  const buildingMatrix = worldMatrix(records, records.entity(building?.record)?.ref('ObjectPlacement'));
  const [declared, placed] = [
    elevation * units.metresPerUnit,
    heightIn(buildingMatrix, worldMatrix(records, placement)) * units.metresPerUnit,
  ];
  if (Math.abs(declared - placed) <= ELEVATION_TOLERANCE_METRES) return undefined;
  return `has an Elevation of ${declared.toFixed(3)} m, but is placed at ${placed.toFixed(3)} m in its building.`;
}

/**
 * Yields what is wrong with a node, each time as a code and the rest of a sentence that starts with the node's name.
 */
export function* nodeFaults(file: IfcFile, entity: Entity): Generator<[code: string, what: string]> {
  const { tree } = file.objects;
  const { node, parent } = tree.at(entity.id) as SpatialTreeEntry;
  const outer = tree.at(parent)?.node;
  const nested = outer?.class === node.class && (isStorey(node) || isSpace(node));
  if (nested && COMPOSITIONS.indexOf(node.composition) >= COMPOSITIONS.indexOf(outer.composition))
    yield [
      'composition-order',
      `is ${node.composition} inside ${formatNodeName(outer)}, which is ${outer.composition}. The inner one must be lower.`,
    ];
  const mismatch = isStorey(node) && elevationMismatch(file, entity);
  if (mismatch) yield ['elevation-mismatch', mismatch];
}
