import type { LinkName } from '../links.ts';
import type { Records } from '../records.ts';

/** Says where an element is in the spatial structure and in an assembly. The numbers are those of records. */
export interface Place {
  container?: number;
  partOf?: number;
  /** The spatial parent is the container, or else a node that aggregates the element, as a site does an alignment. */
  home?: number;
  /** The element is, through others, a part of itself, and its own link was dropped to end that cycle. */
  endsCycle?: true;
}

/** Real assemblies are a few levels deep. */
const DEEPEST = 100;
const TO_WHOLE: LinkName[] = ['whole', 'nestedIn', 'adheresTo'];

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

const TO_CONTAINER: LinkName[] = ['container'];
const containerOf = (records: Records, record: number): number | undefined =>
  firstLinked(records, record, TO_CONTAINER, 'node');

export function placeOf(records: Records, element: number): Place {
  const chain = [element];
  let whole = firstLinked(records, element, TO_WHOLE, 'element');
  for (; whole !== undefined && !chain.includes(whole) && chain.length < DEEPEST; ) {
    chain.push(whole);
    whole = firstLinked(records, whole, TO_WHOLE, 'element');
  }
  let container: number | undefined;
  for (const record of chain) container ??= containerOf(records, record);
  const home = container ?? firstLinked(records, chain.at(-1) as number, TO_WHOLE, 'node');
  if (whole !== element) return { container, home, partOf: chain[1] };
  const inFileOrder = chain.toSorted((a, b) => records.offsetOf(a) - records.offsetOf(b));
  const top = inFileOrder.find((record) => containerOf(records, record) !== undefined) ?? inFileOrder[0];
  return top === element ? { container, home, endsCycle: true } : { container, home, partOf: chain[1] };
}
