import { LRUCache } from 'lru-cache';
import { groupBy } from '../../core/collections.ts';
import type { OverlayEdit } from '../../core/edits/overlay.ts';
import { formatBytes } from '../../core/limits.ts';
import { dataTypeOf } from '../../core/standard/data-types.ts';
import type { Entity } from '../ifc/entity.ts';
import type { IfcFile } from '../ifc/file.ts';
import type { LinkName } from '../ifc/links.ts';
import type { Scalar } from './constraint.ts';
import type { Spent } from './effort.ts';
import { tooComplex } from './patterns/compile.ts';

const DECODED_BYTES = 1 << 20;
const LARGEST_RECORD = 4 << 20;
const WORK_PER_RECORD = 3;
const BYTES_PER_WORK = 30;

/** Holds a value as IDS compares it: a measure is in SI units. */
export interface Reading {
  value: Scalar;
  /** The name of the data type is in upper case. */
  type: string | undefined;
  whole: boolean;
}

/** Gives the facets access to a file and its pending edits, and counts the work that they cause. */
export class Model {
  readonly file: IfcFile;
  readonly spent: Spent;
  readonly #edits: Map<string, OverlayEdit[]>;
  readonly #decoded = new LRUCache<number, Entity>({ max: 5000, maxSize: DECODED_BYTES });
  readonly #referrers = new Map<string, Map<number, number[]>>();

  constructor(file: IfcFile, edits: OverlayEdit[], spent: Spent) {
    this.file = file;
    this.spent = spent;
    this.#edits = groupBy(edits, ({ object }) => object);
  }

  entity(id: number | null | undefined): Entity | undefined {
    if (id === null || id === undefined) return undefined;
    const known = this.#decoded.get(id);
    if (known) return known;
    const size = this.file.records.sizeOf(id);
    this.spent.work += WORK_PER_RECORD + size / BYTES_PER_WORK;
    if (size > LARGEST_RECORD)
      throw tooComplex(
        `The record #${id} is over ${formatBytes(LARGEST_RECORD)}, too large to check. Leave its class out of the IDS file.`,
      );
    const entity = this.file.records.entity(id);
    if (entity) this.#decoded.set(id, entity, { size: size || 1 });
    return entity;
  }

  entities(ids: number[]): Entity[] {
    this.spent.work += ids.length / 10;
    return ids.flatMap((id) => this.entity(id) ?? []);
  }

  linked({ id }: Entity, link: LinkName): number[] {
    this.spent.work += 1;
    return this.file.records.linked(id, link);
  }

  typeOf(entity: Entity): Entity | undefined {
    return this.entity(this.linked(entity, 'type')[0]);
  }

  /**
   * Finds the records of a class whose attribute refers to this entity. It indexes the whole class, so use it only for
   * classes with few records.
   */
  referrers({ id }: Entity, className: string, attribute: string): Entity[] {
    const key = `${className}.${attribute}`;
    const index = this.#referrers.get(key) ?? this.#index(className, attribute);
    this.#referrers.set(key, index);
    return this.entities(index.get(id) ?? []);
  }

  editsOf({ id }: Entity): OverlayEdit[] {
    return (this.#edits.size && this.#edits.get(this.file.objects.idOf(id) ?? '')) || [];
  }

  /** Converts a value to SI units. `unit` is the record of the value's own unit, if it has one. */
  reading(value: Scalar, typeName: string | undefined, unit?: number | null): Reading {
    const type = typeName?.toUpperCase();
    if (typeof value !== 'number' || !type) return { value, type, whole: false };
    const { units } = this.file;
    const { scale, offset } = units.toSi(type.endsWith('MEASURE') ? (unit ?? units.unitFor(type)) : undefined);
    return { value: value * scale + offset, type, whole: dataTypeOf(type)?.backing === 'integer' };
  }

  #index(className: string, attribute: string): Map<number, number[]> {
    const index = new Map<number, number[]>();
    for (const id of [...this.file.records.idsOf(className)])
      for (const target of this.entity(id)?.refs(attribute) ?? []) {
        if (!index.has(target)) index.set(target, []);
        index.get(target)?.push(id);
      }
    return index;
  }
}
