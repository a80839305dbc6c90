import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';

export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash >>> 0;
}

/** A GlobalId serves as an id if it fits in a URL path and cannot be taken for a generated id. */
const isUsable = (globalId: string): boolean => /^[^~]{1,255}$/.test(globalId) && !/^\.\.?$/.test(globalId);

/**
 * Returns an object's GlobalId. An object without a usable one gets an id from its content, so that it keeps that id in
 * the next revision.
 */
export function baseIdOf(entity: Entity): string {
  const globalId = entity.text('GlobalId') ?? '';
  if (isUsable(globalId)) return globalId;
  return `~${hashText(JSON.stringify([globalId, entity.class.name, entity.text('Name'), entity.text('Tag')])).toString(36)}`;
}

export const rankedId = (base: string, rank: number): string => `${base}~${rank}`;

/** Maps the records of objects and type objects to their ids, and back. */
export class ObjectIdIndex {
  readonly #records: Records;

  constructor(records: Records) {
    this.#records = records;
  }

  /** Returns an object's position among those with the same GlobalId, counted from 1. */
  rankOf(record: number): number {
    const ranks = this.#records.sharedCursor('ranks');
    return ranks.seek(record) ? ranks.cell(1) : 1;
  }

  of(entity: Entity): string {
    const rank = this.rankOf(entity.id);
    return rank > 1 ? rankedId(baseIdOf(entity), rank) : baseIdOf(entity);
  }

  ofRecord(record: number): string | undefined {
    return this.#records.roleOf(record) && this.of(this.#records.entity(record) as Entity);
  }

  recordOf(id: string): number | undefined {
    const hash = hashText(id);
    const unranked = this.#records
      .sharedCursor('globalIds')
      .all(hash, 1)
      .filter((record) => this.rankOf(record) === 1);
    return [...unranked, ...this.#records.sharedCursor('rankedIds').all(hash, 1)].find(
      (record) => this.ofRecord(record) === id,
    );
  }
}
