/**
 * A local store keeps unsaved work and the last known state for the next page load. Implement it to replace IndexedDB.
 * It must keep any value that `structuredClone` can copy.
 */
export interface LocalStore {
  /** Resolves with the values whose keys start with the prefix. */
  read(prefix: string): Promise<unknown[]>;
  /** Writes all the entries or none, and in the order of the calls. An undefined value deletes its key. */
  write(entries: [key: string, value: unknown][]): Promise<void>;
  /** Deletes the values whose keys start with the prefix. */
  clear(prefix: string): Promise<void>;
}

const DATABASE = 'storeyboard';
const FORMAT_VERSION = 1;
const TABLE = 'entries';

const startingWith = (prefix: string): IDBKeyRange => IDBKeyRange.bound(prefix, `${prefix}\uffff`);

/** Returns a store in IndexedDB, or undefined where there is no IndexedDB. */
export function indexedDbStore(): LocalStore | undefined {
  if (typeof indexedDB === 'undefined') return undefined;
  let opened: Promise<IDBDatabase> | undefined;

  async function transact<Result>(mode: IDBTransactionMode, work: (table: IDBObjectStore) => Result): Promise<Result> {
    opened ??= new Promise((resolve, reject) => {
      const request = indexedDB.open(DATABASE, FORMAT_VERSION);
      request.onupgradeneeded = () => request.result.createObjectStore(TABLE);
      request.onerror = () => reject(request.error);
      request.onsuccess = () => {
        // An open connection would block a later release's upgrade in another tab.
        request.result.onversionchange = () => request.result.close();
        resolve(request.result);
      };
    });
    const transaction = (await opened).transaction(TABLE, mode);
    const result = work(transaction.objectStore(TABLE));
    // Committing at once, and not when the event loop is idle, lets a write outlive a page that is closing.
    transaction.commit();
    return new Promise((resolve, reject) => {
      transaction.oncomplete = () => resolve(result);
      transaction.onabort = () => reject(transaction.error);
    });
  }

  return {
    read: async (prefix) => (await transact('readonly', (table) => table.getAll(startingWith(prefix)))).result,
    clear: (prefix) => transact('readwrite', (table) => void table.delete(startingWith(prefix))),
    write: (entries) =>
      transact('readwrite', (table) => {
        for (const [key, value] of entries) value === undefined ? table.delete(key) : table.put(value, key);
      }),
  };
}

/**
 * Keeps its keys under one prefix of a local store. Work goes on in memory when the store is missing or fails, which
 * `isReliable` tells.
 */
export class NamespacedStore {
  readonly #store: LocalStore | undefined;
  readonly #prefix: string;
  isReliable: boolean;

  constructor(store: LocalStore | undefined, ...names: string[]) {
    this.#store = store;
    this.#prefix = `${JSON.stringify(names)} `;
    this.isReliable = store !== undefined;
  }

  async all<Value>(): Promise<Value[]> {
    return ((await this.#catchFailure(this.#store?.read(this.#prefix))) ?? []) as Value[];
  }

  async get<Value>(key: string): Promise<Value | undefined> {
    return (await this.#catchFailure(this.#store?.read(this.#keyOf(key))))?.[0] as Value | undefined;
  }

  put(entries: [key: string, value: unknown][]): void {
    if (entries.length)
      void this.#catchFailure(this.#store?.write(entries.map(([key, value]) => [this.#keyOf(key), value])));
  }

  clear(): void {
    void this.#catchFailure(this.#store?.clear(this.#prefix));
  }

  /** The key is quoted, so that no key is the start of another. */
  #keyOf(key: string): string {
    return this.#prefix + JSON.stringify(key);
  }

  async #catchFailure<Result>(work: Promise<Result> | undefined): Promise<Result | undefined> {
    try {
      return await work;
    } catch {
      this.isReliable = false;
      return undefined;
    }
  }
}
