import * as Y from 'yjs';
import { invalid, Problem } from '../../core/problem.ts';
import { CLOSE, type Control, type Refusal } from '../../core/protocol/messages.ts';
import { allows, type Principal } from '../../core/roles.ts';
import { problemOf, safeParse } from '../../core/schemas/common.ts';
import type { Database } from '../platform/database.ts';
import { PendingUpdateError, type StoredDocument } from './document.ts';
import { type Additions, type IncomingRecord, inspectUpdate } from './guard.ts';
import type { Peer } from './peer.ts';
import { RefusalStore } from './refusal-store.ts';
import type { AuthoredRecord, RoomRules } from './room-rules.ts';

/** An update larger than this holds enough records to be worth a call of its own. */
const MAX_PREFETCH_UPDATE_BYTES = 4096;

const refusalOf = (id: string, { code, message }: Problem): Refusal => ({ id, code, detail: message });

/** Checks a client's update, and stores it in the document if it passes. */
export class UpdateProcessor<Maps> {
  readonly #document: StoredDocument<Maps>;
  readonly #rules: RoomRules<Maps, AuthoredRecord>;
  readonly #refusals: RefusalStore;

  constructor(db: Database, document: StoredDocument<Maps>, rules: RoomRules<Maps, AuthoredRecord>) {
    this.#document = document;
    this.#rules = rules;
    this.#refusals = new RefusalStore(db);
  }

  /**
   * Returns the outcome of the update's records, or `incomplete` when the client has yet to send what it builds on.
   * `isWhole` says that the update answers a state vector, and so must lack nothing. The caller holds the room's lock.
   */
  async process(peer: Peer, update: Uint8Array, isWhole: boolean): Promise<Control | 'incomplete' | undefined> {
    const { doc, writers } = this.#document;
    const { role, user } = peer.principal;
    const inspection = inspectUpdate(doc, update, this.#rules.map);
    const refuse = (reason: string): undefined => void peer.close(CLOSE.notApplied, `not applied: ${reason}`);
    if (inspection.kind === 'nothing-new') return;
    const unverifiedClients = inspection.clients.filter((client) => client !== peer.verifiedClientId);
    if (writers.anyRetired(unverifiedClients)) return void peer.close(CLOSE.rebuilt, 'the document was rebuilt');
    if (!allows(role, this.#rules.role)) return refuse(`writing needs the role ${this.#rules.role}`);
    if (inspection.kind === 'forbidden') return refuse(inspection.reason);
    if (writers.anyOwnedByOthers(unverifiedClients, user.id)) return refuse("it uses another user's client id");
    if (inspection.kind === 'incomplete') return isWhole ? refuse('it builds on something unknown') : 'incomplete';
    try {
      return await this.#store(peer, update, { ...inspection, clients: unverifiedClients });
    } catch (error) {
      if (error instanceof PendingUpdateError) return refuse('it builds on something unknown');
      throw error;
    }
  }

  /**
   * Fetches what several updates need in one call. That only saves time, so a failure is left for `process` to report.
   */
  async prefetch(messages: { peer: Peer; update?: Uint8Array }[]): Promise<void> {
    const { prefetch, role } = this.#rules;
    const valuesIn = ({ peer, update }: (typeof messages)[number]): unknown[] =>
      update && update.length <= MAX_PREFETCH_UPDATE_BYTES && allows(peer.principal.role, role)
        ? Y.decodeUpdate(update).structs.flatMap((item) => (item instanceof Y.Item ? item.content.getContent() : []))
        : [];
    try {
      await prefetch?.(messages.flatMap(valuesIn));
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
    const applyRecords = await this.#rules.prepare(valid, peer.principal);
    if (!peer.checkActive()) return;

    // This is one transaction, so that what is refused is gone before the update is stored or sent.
    this.#document.write(() => {
      this.#document.apply(update);
      this.#document.writers.claim(clients, peer.principal.user.id);
      // A repeat that its client had already given up can still win inside Yjs, and take the live record with it.
      for (const { key, value } of kept)
        if (this.#document.get(map, key) === undefined) this.#document.set(map, key, value as never);
      for (const [id, problem] of applyRecords()) refused.push(refusalOf(id, problem));
      for (const { id } of refused) this.#document.delete(map, id);
      this.#refusals.add(refused.filter(({ id }) => !this.#rules.isSaved(id)));
    });
    peer.verifiedClientId = clients.at(-1) ?? peer.verifiedClientId;
    const refusedIds = new Set(refused.map(({ id }) => id));
    return { saved: [...kept, ...records].map(({ key }) => key).filter((key) => !refusedIds.has(key)), refused };
  }

  #parse({ key, value }: IncomingRecord, { user }: Principal): AuthoredRecord | Problem {
    // Yjs decodes a key `__proto__` into a prototype, which the schema would see and other clients would not.
    const parsed = safeParse(this.#rules.schemaOf(value), structuredClone(value));
    if (!parsed.success) return problemOf(parsed.error);
    if (parsed.data.id !== key) return invalid('invalid', "A record's key must be its id.");
    if (parsed.data.by !== user.id) return new Problem(403, 'wrong-author', "`by` must be the id of the token's user.");
    return parsed.data;
  }
}
