import * as Y from 'yjs';
import type { Database } from '../platform/database.ts';
import { DocumentMemory } from './document-memory.ts';
import { piecesOf } from './pieces.ts';
import { UpdateLog } from './update-log.ts';
import { Writers } from './writers.ts';

const DOCUMENT_FORMAT = 1;

const SNAPSHOT_PIECE_BYTES = 512 * 1024;

/** A deleted key keeps about 300 bytes of heap for as long as its document lives. */
const MAX_DELETED_KEYS = 20_000;

interface DocumentListener {
  /** The document calls this once an update is in storage. */
  onUpdate(update: Uint8Array): void;
  /** The document calls this when it holds so many deleted keys that a rebuild would pay. The room picks the moment. */
  onRebuildNeeded(): void;
}

interface LoadedDocument {
  doc: Y.Doc;
  memory: DocumentMemory;
}

/** Yjs kept part of an update back, to apply it once what it builds on arrives. */
export class PendingUpdateError extends Error {}

/** Keeps a Yjs document of flat maps, which changes in the same SQLite transaction as the tables that it mirrors. */
export class StoredDocument<Maps> {
  readonly writers: Writers;
  readonly #db: Database;
  readonly #log: UpdateLog;
  readonly #listener: DocumentListener;
  #loaded: LoadedDocument | undefined;
  #writing = false;
  #recountAtItems = 0;

  constructor(db: Database, listener: DocumentListener) {
    this.#db = db;
    this.#listener = listener;
    this.#log = new UpdateLog(db);
    this.writers = new Writers(db);
  }

  /** The document is loaded on first use. Only read it here, and change it through the methods below. */
  get doc(): Y.Doc {
    return this.#open().doc;
  }

  /** Throws a Problem if the document has no space for the record. Call it before writing what a user has sent. */
  reserve(limit: number, record: unknown, replaced: unknown[] = []): void {
    this.#open().memory.reserve(limit, record, replaced);
  }

  get<Name extends keyof Maps & string>(map: Name, key: string): Maps[Name] | undefined {
    return this.doc.getMap<Maps[Name]>(map).get(key);
  }

  values<Name extends keyof Maps & string>(map: Name): Maps[Name][] {
    return [...this.doc.getMap<Maps[Name]>(map).values()];
  }

  set<Name extends keyof Maps & string>(map: Name, key: string, value: Maps[Name]): void {
    this.#change((doc) => doc.getMap(map).set(key, value));
  }

  delete(map: keyof Maps & string, key: string): void {
    if (this.doc.getMap(map).has(key)) this.#change((doc) => doc.getMap(map).delete(key));
  }

  /** Applies a client's update, which must have passed `inspectUpdate`. */
  apply(update: Uint8Array): void {
    this.#change((doc) =>
      doc.transact((transaction) => {
        Y.applyUpdate(doc, update);
        // Yjs would otherwise take our own writes in this transaction for another client with our id, and change it.
        transaction.local = true;
        if (doc.store.pendingStructs || doc.store.pendingDs) throw new PendingUpdateError();
      }),
    );
  }

  /** Makes one SQLite transaction and one Yjs update of all that `work` does. Calls may be nested. */
  write<Result>(work: () => Result): Result {
    if (this.#writing) return this.#db.transaction(work);
    const loaded = this.#open();
    const { doc } = loaded;
    const updates: Uint8Array[] = [];
    const collect = (update: Uint8Array): void => void updates.push(update);
    doc.on('update', collect);
    this.#writing = true;
    try {
      return this.#db.transaction(() => {
        const result = doc.transact(work);
        if (this.#loaded !== loaded)
          throw new Error('a change of the document was rolled back, but not the transaction around it');
        for (const update of updates) this.#store(loaded, update);
        return result;
      });
    } finally {
      this.#writing = false;
      doc.off('update', collect);
    }
  }

  /** Replaces the document with a copy that has no history. Clients that hold the old one must start again. */
  rebuild(): void {
    const content = [...this.doc.share.keys()].map((name) => [name, [...this.doc.getMap(name)]] as const);
    this.#unload();
    this.#loaded = this.#create(content);
  }

  /** Yjs cannot undo a transaction, so after a rollback the document is read again from storage. */
  readonly #unload = (): void => {
    this.#loaded = undefined;
    this.#recountAtItems = 0;
  };

  #change(change: (doc: Y.Doc) => void): void {
    if (!this.#writing) return void this.write(() => this.#change(change));
    this.#db.onRollback(this.#unload);
    change(this.doc);
  }

  #store({ doc, memory }: LoadedDocument, update: Uint8Array): void {
    this.#log.append(update);
    if (this.#log.wantsSnapshot(memory.bytes)) this.#log.replaceWith(piecesOf(doc, SNAPSHOT_PIECE_BYTES));
    this.#db.onCommit(() => {
      this.#listener.onUpdate(update);
      if (this.#needsRebuild(doc)) this.#listener.onRebuildNeeded();
    });
  }

  #needsRebuild(doc: Y.Doc): boolean {
    let items = 0;
    for (const structs of doc.store.clients.values()) items += structs.length;
    if (items < this.#recountAtItems) return false;
    // Counting the live keys walks every map, so it waits until enough has been added to matter.
    const deleted = [...doc.share.keys()].reduce((rest, name) => rest - doc.getMap(name).size, items);
    this.#recountAtItems = items + Math.max(500, (MAX_DELETED_KEYS - deleted) / 2);
    return deleted >= MAX_DELETED_KEYS;
  }

  #open(): LoadedDocument {
    this.#loaded ??= this.#load();
    return this.#loaded;
  }

  #load(): LoadedDocument {
    const client = this.writers.serverClient();
    if (client === undefined) return this.#create([]);
    const doc = new Y.Doc();
    const memory = new DocumentMemory(doc);
    for (const update of this.#log.read()) Y.applyUpdate(doc, update);
    doc.clientID = client;
    return { doc, memory };
  }

  #create(content: (readonly [string, Iterable<[string, unknown]>])[]): LoadedDocument {
    const doc = new Y.Doc();
    const memory = new DocumentMemory(doc);
    doc.transact(() => {
      for (const [name, entries] of content) for (const [key, value] of entries) doc.getMap(name).set(key, value);
      // This also puts the server's client id into the state vector of everyone who syncs.
      if (!content.length) doc.getMap('document').set('format', DOCUMENT_FORMAT);
    });
    this.#db.transaction(() => {
      this.#db.onRollback(this.#unload);
      this.writers.startDocument(doc.clientID);
      this.#log.replaceWith(piecesOf(doc, SNAPSHOT_PIECE_BYTES));
    });
    return { doc, memory };
  }
}
