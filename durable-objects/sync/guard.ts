import * as Y from 'yjs';
import { sameJson } from '../../core/json.ts';

export interface IncomingRecord {
  key: string;
  value: unknown;
}

export interface Additions {
  kind: 'additions';
  /** These Yjs clients wrote something new. */
  clients: number[];
  /** These records have keys that are not live. They are in the order in which they were written. */
  records: IncomingRecord[];
  /** The update repeats or touches these live keys, which must keep the values given here. */
  kept: IncomingRecord[];
}

type InspectionResult =
  | Additions
  | { kind: 'nothing-new' }
  /**
   * The update builds on something that the server lacks. If applied, it would wait in Yjs and take effect unchecked.
   */
  | { kind: 'incomplete'; clients: number[] }
  | { kind: 'forbidden'; clients: number[]; reason: string };

const MAX_KEY_LENGTH = 64;

class ForbiddenUpdateError extends Error {}
class IncompleteUpdateError extends Error {}

/** Says what an update would do to a document in which clients may only add keys to one map. It changes nothing. */
export function inspectUpdate(doc: Y.Doc, update: Uint8Array, mapName: string): InspectionResult {
  const inspection = new UpdateInspection(doc, mapName);
  try {
    return inspection.run(update);
  } catch (error) {
    const clients = inspection.clients();
    if (error instanceof IncompleteUpdateError) return { kind: 'incomplete', clients };
    return {
      kind: 'forbidden',
      clients,
      reason: error instanceof ForbiddenUpdateError ? error.message : 'the update is damaged',
    };
  }
}

class UpdateInspection {
  readonly #store: Y.Doc['store'];
  readonly #mapName: string;
  readonly #map: Y.Map<unknown>;
  /** The server lacks these items, wholly or in part. They are kept by client, in clock order. */
  readonly #newItems = new Map<number, Y.Item[]>();
  readonly #keys = new Map<Y.Item, string>();

  constructor(doc: Y.Doc, mapName: string) {
    this.#store = doc.store;
    this.#mapName = mapName;
    this.#map = doc.getMap(mapName);
  }

  clients(): number[] {
    return [...this.#newItems.keys()];
  }

  run(update: Uint8Array): InspectionResult {
    const { structs, ds } = Y.decodeUpdate(update);
    for (const struct of structs) this.#collect(struct);

    const records = new Map<string, unknown>();
    const kept = new Map<string, unknown>();
    const repeated = new Set<string>();
    for (const item of [...this.#newItems.values()].flat()) {
      const key = this.#keyOf(item);
      this.#checkShape(item, key);
      const isLive = this.#map.has(key);
      if (isLive) kept.set(key, this.#map.get(key));
      if (item.content instanceof Y.ContentDeleted || Y.isDeleted(ds, item.id)) continue;
      const [value] = item.content.getContent();
      const others = isLive ? kept : records;
      if (others.has(key) && !sameJson(others.get(key), value))
        throw new ForbiddenUpdateError('it puts other content under a live key');
      if (isLive) repeated.add(key);
      else records.set(key, value);
    }

    for (const [client, ranges] of ds.clients)
      for (const { clock, len } of ranges) this.#checkDeletion(client, clock, clock + len, repeated);
    if (!this.#newItems.size) return { kind: 'nothing-new' };
    const toRecords = (entries: Map<string, unknown>): IncomingRecord[] =>
      [...entries].map(([key, value]) => ({ key, value }));
    return { kind: 'additions', clients: this.clients(), records: toRecords(records), kept: toRecords(kept) };
  }

  #storedClock(client: number): number {
    return Y.getState(this.#store, client);
  }

  /** Returns the clock that a client would reach with the items that have been collected so far. */
  #reachedClock(client: number): number {
    const last = this.#newItems.get(client)?.at(-1);
    return last ? last.id.clock + last.length : this.#storedClock(client);
  }

  #collect(struct: Y.Item | Y.GC | Y.Skip): void {
    const { client, clock } = struct.id;
    // Yjs looks up an item's neighbours even if it already has the item, and throws halfway if the item's own client
    // lacks one.
    const neighbours: unknown[] = struct instanceof Y.Item ? [struct.origin, struct.rightOrigin, struct.parent] : [];
    if (neighbours.some((id) => id instanceof Y.ID && id.client === client && id.clock >= clock))
      throw new ForbiddenUpdateError('an item refers to a later one');
    if (struct instanceof Y.Skip || clock + struct.length <= this.#storedClock(client)) return;
    const reached = this.#reachedClock(client);
    const earlier = this.#newItems.get(client) ?? [];
    this.#newItems.set(client, earlier);
    if (clock > reached) throw new IncompleteUpdateError();
    if (!(struct instanceof Y.Item)) throw new ForbiddenUpdateError('it holds a nested type');
    if (earlier.length && clock < reached) throw new ForbiddenUpdateError('it uses one clock twice');
    earlier.push(struct);
  }

  /** An overwrite names no key, only the item that it follows, which may be an overwrite too. */
  #keyOf(item: Y.Item): string {
    const chain = new Set<Y.Item>();
    let key = this.#keys.get(item);
    for (let at = item; key === undefined; ) {
      if (chain.has(at)) throw new ForbiddenUpdateError('its items follow each other in a circle');
      chain.add(at);
      const { origin } = at;
      if (at.rightOrigin) throw new ForbiddenUpdateError(`it writes outside the map ${this.#mapName}`);
      if (!origin) key = this.#namedKey(at);
      else if (origin.clock < this.#storedClock(origin.client)) key = this.#storedKey(origin);
      else if (origin.clock >= this.#reachedClock(origin.client)) throw new IncompleteUpdateError();
      else {
        const items = this.#newItems.get(origin.client) as Y.Item[];
        at = items[Y.findIndexSS(items, origin.clock)] as Y.Item;
        key = this.#keys.get(at);
      }
    }
    for (const link of chain) this.#keys.set(link, key);
    return key;
  }

  #namedKey({ parent, parentSub }: Y.Item): string {
    // A decoded item's parent is still the name of a top-level type, or the id of a nested one.
    if ((parent as unknown) !== this.#mapName || parentSub === null)
      throw new ForbiddenUpdateError(`it writes outside the map ${this.#mapName}`);
    if (parentSub.length > MAX_KEY_LENGTH) throw new ForbiddenUpdateError('a key is not an id');
    return parentSub;
  }

  #storedKey(id: Y.ID): string {
    const item = Y.getItem(this.#store, id);
    if (item.parent !== this.#map || item.parentSub === null)
      throw new ForbiddenUpdateError(`it writes outside the map ${this.#mapName}`);
    return item.parentSub;
  }

  #checkShape({ content, length, id }: Y.Item, key: string): void {
    const isRecord = content instanceof Y.ContentAny && length === 1;
    if (!isRecord && !(content instanceof Y.ContentDeleted && length > 0))
      throw new ForbiddenUpdateError('a value is not plain JSON');
    // Yjs hangs the new part of a partly known item after the known part, whatever key the item claims.
    const stored = this.#storedClock(id.client);
    if (id.clock < stored && this.#storedKey(Y.createID(id.client, stored - 1)) !== key)
      throw new ForbiddenUpdateError('it contradicts what its client wrote before');
  }

  /** A client deletes a live item only when an identical repeat takes its place. */
  #checkDeletion(client: number, from: number, to: number, repeated: Set<string>): void {
    if (to > this.#reachedClock(client)) throw new IncompleteUpdateError();
    if (from >= this.#storedClock(client)) return;
    const structs = this.#store.clients.get(client) as (Y.Item | Y.GC)[];
    for (
      let i = Y.findIndexSS(structs, from), struct = structs[i];
      struct && struct.id.clock < to;
      struct = structs[++i]
    ) {
      if (struct.deleted) continue;
      const { parent, parentSub } = struct as Y.Item;
      if (parent !== this.#map || !repeated.has(parentSub as string))
        throw new ForbiddenUpdateError('it deletes something; only the server does');
    }
  }
}
