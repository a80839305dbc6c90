import * as Y from 'yjs';
import type * as z from 'zod';
import { invalid, Problem } from '../../core/problem.ts';
import { CLOSE, type Control, type Refusal } from '../../core/protocol/messages.ts';
import { allows, type Principal, type Role } from '../../core/roles.ts';
import { problemOf, safeParse } from '../../core/schemas/common.ts';
import type { Database } from '../platform/database.ts';
import { type StoredDocument, UnsettledUpdate } from './document.ts';
import { type Additions, type IncomingRecord, inspect } from './guard.ts';
import type { Peer } from './peer.ts';
import { Refusals } from './refusals.ts';

export interface AuthoredRecord {
  id: string;
  by: string;
}

/** What differs between the two documents: which map clients write, and what becomes of its records. */
export interface RoomRules<Maps, Item extends AuthoredRecord> {
  map: keyof Maps & string;
  role: Role;
  schema: z.ZodType<Item>;
  /**
   * Fetches what is needed to judge the records. The function that it gives carries them out, in the transaction
   * that adds them to the document, removes those that should not stay there, and says why any was refused.
   */
  prepare(records: Item[], principal: Principal): Promise<() => Map<string, Problem>>;
  isSaved(id: string): boolean;
  /** Fetches in one call what `prepare` will ask for update by update. The values have not been checked. */
  prefetch?(values: unknown[]): Promise<void>;
}

/** A larger update holds enough records to be worth a call of its own. */
const FORESEEN_BYTES = 4096;

const refusalOf = (id: string, { code, message }: Problem): Refusal => ({ id, code, detail: message });

/** Takes a client's update into the document: check, then store. */
export class Intake<Maps> {
  readonly #document: StoredDocument<Maps>;
  readonly #rules: RoomRules<Maps, AuthoredRecord>;
  readonly #refusals: Refusals;

  constructor(db: Database, document: StoredDocument<Maps>, rules: RoomRules<Maps, AuthoredRecord>) {
    this.#document = document;
    this.#rules = rules;
    this.#refusals = new Refusals(db);
  }

  /**
   * Gives the outcome of the update's records, or `incomplete` when the client has yet to send what it builds on.
   * The caller holds the room's lock.
   */
  async take(peer: Peer, update: Uint8Array, isWhole: boolean): Promise<Control | 'incomplete' | undefined> {
    const { doc, writers } = this.#document;
    const { role, user } = peer.principal;
    const verdict = inspect(doc, update, this.#rules.map);
    const refuse = (reason: string): undefined => void peer.expel(CLOSE.notApplied, `not applied: ${reason}`);
    if (verdict.kind === 'nothing-new') return;
    const unproven = verdict.clients.filter((client) => client !== peer.writesAs);
    if (writers.anyRetired(unproven)) return void peer.expel(CLOSE.rebuilt, 'the document was rebuilt');
    if (!allows(role, this.#rules.role)) return refuse(`writing needs the role ${this.#rules.role}`);
    if (verdict.kind === 'forbidden') return refuse(verdict.reason);
    if (writers.anyForeign(unproven, user.id)) return refuse("it uses another user's client id");
    if (verdict.kind === 'incomplete') return isWhole ? refuse('it builds on something unknown') : 'incomplete';
    try {
      return await this.#store(peer, update, { ...verdict, clients: unproven });
    } catch (error) {
      if (error instanceof UnsettledUpdate) return refuse('it builds on something unknown');
      throw error;
    }
  }

  /** Only saves time, so a failure is left for `take` to meet and report. */
  async foresee(sent: { peer: Peer; update?: Uint8Array }[]): Promise<void> {
    const { prefetch, role } = this.#rules;
    const valuesIn = ({ peer, update }: (typeof sent)[number]): unknown[] =>
      update && update.length <= FORESEEN_BYTES && allows(peer.principal.role, role)
        ? Y.decodeUpdate(update).structs.flatMap((item) => (item instanceof Y.Item ? item.content.getContent() : []))
        : [];
    try {
      await prefetch?.(sent.flatMap(valuesIn));
    } catch {}
  }

  outcomesOf(ids: string[]): Control {
    const answer = { saved: [] as string[], refused: [] as Refusal[], unknown: [] as string[] };
    for (const id of ids) {
      const refusal = this.#refusals.find(id);
      if (refusal) answer.refused.push(refusal);
      else answer[this.#rules.isSaved(id) ? 'saved' : 'unknown'].push(id);
    }
    return answer;
  }

  async #store(peer: Peer, update: Uint8Array, { clients, records, kept }: Additions): Promise<Control | undefined> {
    const { map } = this.#rules;
    const refused: Refusal[] = [];
    const valid = records.flatMap((record) => {
      const parsed = this.#parse(record, peer.principal);
      const refusal = parsed instanceof Problem ? refusalOf(record.key, parsed) : this.#refusals.find(record.key);
      if (refusal) refused.push(refusal);
      return refusal ? [] : [parsed as AuthoredRecord];
    });
    const carryOut = await this.#rules.prepare(valid, peer.principal);
    if (!peer.isWelcome()) return;

    // One transaction, so that what is refused is gone before the update is stored or sent.
    this.#document.write(() => {
      this.#document.apply(update);
      this.#document.writers.claim(clients, peer.principal.user.id);
      // A repeat that its client had already given up can still win inside Yjs, and take the live record with it.
      for (const { key, value } of kept)
        if (this.#document.get(map, key) === undefined) this.#document.set(map, key, value as never);
      for (const [id, problem] of carryOut()) refused.push(refusalOf(id, problem));
      for (const { id } of refused) this.#document.delete(map, id);
      this.#refusals.keep(refused.filter(({ id }) => !this.#rules.isSaved(id)));
    });
    peer.writesAs = clients.at(-1) ?? peer.writesAs;
    const refusedIds = new Set(refused.map(({ id }) => id));
    return { saved: [...kept, ...records].map(({ key }) => key).filter((key) => !refusedIds.has(key)), refused };
  }

  #parse({ key, value }: IncomingRecord, { user }: Principal): AuthoredRecord | Problem {
    // Yjs decodes a key `__proto__` into a prototype, which the schema would see and other clients would not.
    const parsed = safeParse(this.#rules.schema, structuredClone(value));
    if (!parsed.success) return problemOf(parsed.error);
    if (parsed.data.id !== key) return invalid('invalid', "A record's key must be its id.");
    if (parsed.data.by !== user.id) return new Problem(403, 'wrong-author', "`by` must be the id of the token's user.");
    return parsed.data;
  }
}
