import * as Y from 'yjs';
import { isWithdrawal } from '../../../core/edits/withdrawal.ts';

export type ReplicaSnapshot = Record<string, [key: string, value: unknown][]>;

interface MapReader {
  get(key: string): unknown;
  entries(): Iterable<[string, unknown]>;
}

/**
 * A replica is the client's copy of a live document. Until a document has synced, what was known before it stays on
 * show: the document that it replaces, or a snapshot from an earlier page load.
 */
export class Replica<Maps> {
  readonly #onChange: () => void;
  readonly #lists = new Map<string, unknown[]>();
  #shownMaps: ((name: string) => MapReader) | undefined;
  #shownDoc: Y.Doc | undefined;
  #earlyUpdates: Uint8Array[] = [];
  doc: Y.Doc = new Y.Doc();

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  get hasContent(): boolean {
    return this.#shownMaps !== undefined;
  }

  get<Name extends keyof Maps & string>(name: Name, key: string): Maps[Name] | undefined {
    return this.#shownMaps?.(name).get(key) as Maps[Name] | undefined;
  }

  /** Returns a map's values, as the same array until the map changes. */
  values<Name extends keyof Maps & string>(name: Name): Maps[Name][] {
    const list = this.#lists.get(name) ?? Array.from(this.#shownMaps?.(name).entries() ?? [], ([, value]) => value);
    this.#lists.set(name, list);
    return list as Maps[Name][];
  }

  /**
   * Returns the content of all maps, or undefined until a document has synced. An older tab may read it, and does
   * not know withdrawals.
   */
  snapshot(): ReplicaSnapshot | undefined {
    const doc = this.#shownDoc;
    return (
      doc &&
      Object.fromEntries(
        [...doc.share.keys()].map((name) => [name, [...doc.getMap(name)].filter(([, value]) => !isWithdrawal(value))]),
      )
    );
  }

  showSnapshot(snapshot: ReplicaSnapshot): void {
    const maps = new Map(Object.entries(snapshot).map(([name, entries]) => [name, new Map(entries)]));
    this.#show((name) => maps.get(name) ?? new Map());
  }

  /**
   * Takes an update that comes before the end of a sync. Yjs would delete at once what it overwrites, and add the new
   * value only when the rest has arrived, so a document that is on show would lack both for a while.
   */
  applyWhenSynced(update: Uint8Array): void {
    if (this.#shownDoc === this.doc) this.#earlyUpdates.push(update);
    else Y.applyUpdate(this.doc, update);
  }

  finishSync(): void {
    const { doc } = this;
    for (const update of this.#earlyUpdates.splice(0)) Y.applyUpdate(doc, update);
    if (this.#shownDoc === doc) return;
    this.#shownDoc = doc;
    doc.on('afterTransaction', ({ changed }) => {
      for (const [name, map] of doc.share) if (changed.has(map)) this.#lists.delete(name);
      if (changed.size) this.#onChange();
    });
    this.#show((name) => doc.getMap(name));
  }

  reset(): void {
    this.#earlyUpdates = [];
    this.doc = new Y.Doc();
  }

  #show(shown: (name: string) => MapReader): void {
    this.#shownMaps = shown;
    this.#lists.clear();
    this.#onChange();
  }
}
