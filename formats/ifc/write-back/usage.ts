import { type IfcClass, inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';

/** A record of one of these classes holds each set or property that it refers to. */
const HOLDER_CLASSES = [
  'IfcRelDefinesByProperties',
  'IfcTypeObject',
  'IfcPropertySet',
  'IfcElementQuantity',
  'IfcComplexProperty',
  'IfcPhysicalComplexQuantity',
  'IfcExtendedProperties',
  'IfcExtendedMaterialProperties',
];
const RECORDS_PER_STEP = 8192;

const isHolderClass = (ifcClass: IfcClass | undefined): boolean =>
  HOLDER_CLASSES.some((name) => inherits(ifcClass, name));

/**
 * Other relationships only say something about a set or a property: its template, its approval, its place in a library.
 */
const isRelationshipClass = ({ name }: IfcClass): boolean => /^IfcRel|Relationship$/.test(name);

/**
 * Counts the holders of the sets and properties that edits touch. The counts are kept current as those are copied and
 * removed.
 */
export class UsageCounter {
  /** These numbers lie beyond the last record, yet something refers to them. */
  readonly danglingIds = new Set<number>();
  readonly #holders = new Map<number, number>();
  readonly #mentions = new Map<number, number[]>();

  watch(record: number): void {
    this.#holders.set(record, 0);
  }

  /** Counts the holders in one pass over the file. Call it once all records are watched. */
  *count(records: Records): Generator<void> {
    const isHolder = records.classes().map(isHolderClass);
    const { lastId } = records;
    let visited = 0;
    for (const record of records.idsOf((ifcClass) => isHolderClass(ifcClass) || isRelationshipClass(ifcClass))) {
      let owners: number | undefined;
      for (const target of records.references(record)) {
        if (target > lastId) this.danglingIds.add(target);
        if (!this.#holders.has(target)) continue;
        if (isHolder[records.classCodeOf(record)]) {
          owners ??= ownerCountOf(records, record);
          this.addHolders(target, owners);
        } else this.#mentions.set(target, [...this.mentionsOf(target), record]);
      }
      if (++visited % RECORDS_PER_STEP === 0) yield;
    }
  }

  holderCountOf(record: number): number {
    return this.#holders.get(record) ?? 0;
  }

  mentionsOf(record: number): number[] {
    return this.#mentions.get(record) ?? [];
  }

  addHolders(record: number, holders: number): void {
    if (this.#holders.has(record)) this.#holders.set(record, this.holderCountOf(record) + holders);
  }
}

/** A relationship holds its sets once for each object in it. */
function ownerCountOf(records: Records, holder: number): number {
  if (!inherits(records.classOf(holder), 'IfcRelDefinesByProperties')) return 1;
  return Math.max(1, (records.entity(holder) as Entity).refs('RelatedObjects').length);
}
