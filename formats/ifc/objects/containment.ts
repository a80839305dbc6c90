import type { LinkName } from '../links.ts';
import type { Records } from '../records.ts';

/** Says where an element is in the spatial structure and in an assembly. The numbers are those of records. */
export interface Containment {
  container?: number;
  partOf?: number;
  /** The spatial parent is the container, or else a node that aggregates the element, as a site does an alignment. */
  spatialParent?: number;
  /** The element is, through others, a part of itself, and its own link was dropped to end that cycle. */
  endsCycle?: true;
}

/** Real assemblies are a few levels deep. */
const MAX_ASSEMBLY_DEPTH = 100;
const WHOLE_LINKS: LinkName[] = ['whole', 'nestedIn', 'adheresTo'];

function firstLinked(
  records: Records,
  record: number,
  links: LinkName[],
  role: 'node' | 'element',
): number | undefined {
  for (const link of links)
    for (const other of records.linked(record, link)) if (records.roleOf(other) === role) return other;
  return undefined;
}

const CONTAINER_LINKS: LinkName[] = ['container'];
const containerOf = (records: Records, record: number): number | undefined =>
  firstLinked(records, record, CONTAINER_LINKS, 'node');

export function containmentOf(records: Records, element: number): Containment {
  const chain = [element];
  let whole = firstLinked(records, element, WHOLE_LINKS, 'element');
  for (; whole !== undefined && !chain.includes(whole) && chain.length < MAX_ASSEMBLY_DEPTH; ) {
    chain.push(whole);
    whole = firstLinked(records, whole, WHOLE_LINKS, 'element');
  }
  let container: number | undefined;
  for (const record of chain) container ??= containerOf(records, record);
  const spatialParent = container ?? firstLinked(records, chain.at(-1) as number, WHOLE_LINKS, 'node');
  if (whole !== element) return { container, spatialParent, partOf: chain[1] };
  const inFileOrder = chain.toSorted((a, b) => records.offsetOf(a) - records.offsetOf(b));
  const top = inFileOrder.find((record) => containerOf(records, record) !== undefined) ?? inFileOrder[0];
  return top === element
    ? { container, spatialParent, endsCycle: true }
    : { container, spatialParent, partOf: chain[1] };
}
