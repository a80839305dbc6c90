import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';
import { encodeRefs } from '../step/encode.ts';
import type { Draft } from './draft.ts';

interface Members {
  attribute: string;
  left: Set<number>;
  changed: boolean;
}

/** Takes members out of relationships. Each is written once, at the end, and is removed if it relates nothing. */
export class Relationships {
  readonly #records: Records;
  readonly #members = new Map<number, Members>();

  constructor(records: Records) {
    this.#records = records;
  }

  sizeOf(relationship: number): number {
    return this.#membersOf(relationship).left.size;
  }

  leave(relationship: number, member: number): void {
    const members = this.#membersOf(relationship);
    if (members.left.delete(member)) members.changed = true;
  }

  writeTo(draft: Draft): void {
    for (const [relationship, { attribute, left, changed }] of this.#members) {
      if (!changed) continue;
      if (left.size) draft.change(relationship, { [attribute]: encodeRefs(left) });
      else draft.remove(relationship);
    }
  }

  #membersOf(relationship: number): Members {
    let members = this.#members.get(relationship);
    if (!members) {
      const entity = this.#records.entity(relationship) as Entity;
      const attribute = entity.class.attributes.find((name) => name.startsWith('Related')) ?? '';
      members = { attribute, left: new Set(entity.refs(attribute)), changed: false };
      this.#members.set(relationship, members);
    }
    return members;
  }
}
