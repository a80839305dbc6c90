import { LRUCache } from 'lru-cache';
import { groupBy } from '../../core/collections.ts';
import type { OverlayEdit } from '../../core/edits/overlay.ts';
import { formatBytes } from '../../core/limits.ts';
import { dataTypeOf } from '../../core/standard/data-types.ts';
import type { Entity } from '../ifc/entity.ts';
import type { IfcFile } from '../ifc/file.ts';
import type { LinkName } from '../ifc/links.ts';
import type { Scalar } from './constraint.ts';
import type { CheckCost } from './cost.ts';
import { tooComplex } from './patterns/compile.ts';

const CACHE_BYTES = 1 << 20;
const MAX_RECORD_BYTES = 4 << 20;
const WORK_PER_RECORD = 3;
const BYTES_PER_WORK = 30;

/** Holds a value as IDS compares it: a measure is in SI units. */
export interface IdsValue {
  value: Scalar;
  /** The name of the data type is in upper case. */
  type: string | undefined;
  isInteger: boolean;
}

/** Gives the facets access to a file and its pending edits, and counts the work that they cause. */
export class CheckedModel {
  readonly file: IfcFile;
  readonly cost: CheckCost;
  readonly #edits: Map<string, OverlayEdit[]>;
  readonly #entityCache = new LRUCache<number, Entity>({ max: 5000, maxSize: CACHE_BYTES });
  readonly #referrers = new Map<string, Map<number, number[]>>();

  constructor(file: IfcFile, edits: OverlayEdit[], cost: CheckCost) {
    this.file = file;
    this.cost = cost;
    this.#edits = groupBy(edits, ({ object }) => object);
  }

  entity(id: number | null | undefined): Entity | undefined {
    if (id === null || id === undefined) return undefined;
    const cached = this.#entityCache.get(id);
    if (cached) return cached;
    const size = this.file.records.sizeOf(id);
    this.cost.work += WORK_PER_RECORD + size / BYTES_PER_WORK;
    if (size > MAX_RECORD_BYTES)
      throw tooComplex(
        `The record #${id} is over ${formatBytes(MAX_RECORD_BYTES)}, too large to check. Leave its class out of the IDS file.`,
      );
    const entity = this.file.records.entity(id);
    if (entity) this.#entityCache.set(id, entity, { size: size || 1 });
    return entity;
  }

  entities(ids: number[]): Entity[] {
    this.cost.work += ids.length / 10;
    return ids.flatMap((id) => this.entity(id) ?? []);
  }

  linked({ id }: Entity, link: LinkName): number[] {
    this.cost.work += 1;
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
    const index = this.#referrers.get(key) ?? this.#buildReferrerIndex(className, attribute);
    this.#referrers.set(key, index);
    return this.entities(index.get(id) ?? []);
  }

  editsOf({ id }: Entity): OverlayEdit[] {
    return (this.#edits.size && this.#edits.get(this.file.objects.idOf(id) ?? '')) || [];
  }

  /** Converts a measure to SI units. `unit` is the record of the value's own unit, if it has one. */
  toIdsValue(value: Scalar, typeName: string | undefined, unit?: number | null): IdsValue {
    const type = typeName?.toUpperCase();
    if (typeof value !== 'number' || !type) return { value, type, isInteger: false };
    const { units } = this.file;
    const { scale, offset } = units.toSi(type.endsWith('MEASURE') ? (unit ?? units.unitFor(type)) : undefined);
    return { value: value * scale + offset, type, isInteger: dataTypeOf(type)?.backing === 'integer' };
  }

  #buildReferrerIndex(className: string, attribute: string): Map<number, number[]> {
    const index = new Map<number, number[]>();
    for (const id of [...this.file.records.idsOf(className)])
      for (const target of this.entity(id)?.refs(attribute) ?? []) {
        if (!index.has(target)) index.set(target, []);
        index.get(target)?.push(id);
      }
    return index;
  }
}
