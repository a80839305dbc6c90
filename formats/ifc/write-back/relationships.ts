import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';
import { encodeRefs } from '../step/encode.ts';
import type { FileDraft } from './draft.ts';

interface RelationshipMembers {
  attribute: string;
  remaining: Set<number>;
  changed: boolean;
}

/** Takes members out of relationships. Each is written once, at the end, and is removed if it relates nothing. */
export class RelationshipEditor {
  readonly #records: Records;
  readonly #members = new Map<number, RelationshipMembers>();

  constructor(records: Records) {
    this.#records = records;
  }

  sizeOf(relationship: number): number {
    return this.#membersOf(relationship).remaining.size;
  }

  removeMember(relationship: number, member: number): void {
    const members = this.#membersOf(relationship);
    if (members.remaining.delete(member)) members.changed = true;
  }

  writeTo(draft: FileDraft): void {
    for (const [relationship, { attribute, remaining, changed }] of this.#members) {
      if (!changed) continue;
      if (remaining.size) draft.change(relationship, { [attribute]: encodeRefs(remaining) });
      else draft.remove(relationship);
    }
  }

  #membersOf(relationship: number): RelationshipMembers {
    let members = this.#members.get(relationship);
    if (!members) {
      const entity = this.#records.entity(relationship) as Entity;
      const attribute = entity.class.attributes.find((name) => name.startsWith('Related')) ?? '';
      members = { attribute, remaining: new Set(entity.refs(attribute)), changed: false };
      this.#members.set(relationship, members);
    }
    return members;
  }
}
