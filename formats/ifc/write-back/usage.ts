import { type IfcClass, inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';

/** A record of one of these classes holds each set or property that it refers to. */
const HOLDERS = [
  'IfcRelDefinesByProperties',
  'IfcTypeObject',
  'IfcPropertySet',
  'IfcElementQuantity',
  'IfcComplexProperty',
  'IfcPhysicalComplexQuantity',
  'IfcExtendedProperties',
  'IfcExtendedMaterialProperties',
];
const RECORDS_AT_ONCE = 8192;

const holds = (ifcClass: IfcClass | undefined): boolean => HOLDERS.some((name) => inherits(ifcClass, name));

/**
 * Other relationships only say something about a set or a property: its template, its approval, its place in a library.
 */
const mentions = ({ name }: IfcClass): boolean => /^IfcRel|Relationship$/.test(name);

/**
 * Counts the holders of the sets and properties that edits touch. The counts are kept current as those are copied and
 * removed.
 */
export class Usage {
  /** These numbers lie beyond the last record, yet something refers to them. */
  readonly dangling = new Set<number>();
  readonly #holders = new Map<number, number>();
  readonly #mentions = new Map<number, number[]>();

  watch(record: number): void {
    this.#holders.set(record, 0);
  }

  /** Counts the holders in one pass over the file. Call it once all records are watched. */
  *count(records: Records): Generator<void> {
    const isHolder = records.classes().map(holds);
    const { lastId } = records;
    let passed = 0;
    for (const record of records.idsOf((ifcClass) => holds(ifcClass) || mentions(ifcClass))) {
      let owners: number | undefined;
      for (const target of records.references(record)) {
        if (target > lastId) this.dangling.add(target);
        if (!this.#holders.has(target)) continue;
        if (isHolder[records.classCodeOf(record)]) {
          owners ??= ownersThrough(records, record);
          this.add(target, owners);
        } else this.#mentions.set(target, [...this.mentionsOf(target), record]);
      }
      if (++passed % RECORDS_AT_ONCE === 0) yield;
    }
  }

  holdersOf(record: number): number {
    return this.#holders.get(record) ?? 0;
  }

  mentionsOf(record: number): number[] {
    return this.#mentions.get(record) ?? [];
  }

  add(record: number, holders: number): void {
    if (this.#holders.has(record)) this.#holders.set(record, this.holdersOf(record) + holders);
  }
}

/** A relationship holds its sets once for each object in it. */
function ownersThrough(records: Records, holder: number): number {
  if (!inherits(records.classOf(holder), 'IfcRelDefinesByProperties')) return 1;
  return Math.max(1, (records.entity(holder) as Entity).refs('RelatedObjects').length);
}
