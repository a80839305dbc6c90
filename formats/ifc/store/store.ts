import { LRUCache } from 'lru-cache';

/** Where a read file is kept: numbered blobs of any size. */
export interface Blobs {
  /** Gives a copy, which is all of its buffer. */
  get(key: number): Uint8Array | undefined;
  /** Takes a copy. */
  put(key: number, bytes: Uint8Array): void;
  delete(key: number): void;
}

export interface Sized<Value> {
  value: Value;
  /** About how much memory it holds. */
  bytes: number;
  /** Called when the cache drops it. */
  dropped?: () => void;
}

/** Frees a buffer now, and empties its views. The collector would let tens of megabytes of them pile up first. */
export const release = ({ buffer }: ArrayBufferView): void => void (buffer as ArrayBuffer).transfer(0);

const ENTRY_OVERHEAD = 200;

type Cache = LRUCache<number | string, Sized<unknown>>;

const cacheOf = (maxSize: number): Cache =>
  new LRUCache({
    maxSize,
    sizeCalculation: ({ bytes }) => Math.ceil(bytes) + ENTRY_OVERHEAD,
    dispose: ({ dropped }) => dropped?.(),
  });

// For the whole isolate, because any number of revisions may share its memory.
const small = cacheOf(6 << 20);
/** Apart, or two files that are compared would push out each other's pages at every turn. */
const large = cacheOf(8 << 20);
let stores = 0;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: false });

/** One file's blobs, and its share of the cache. */
export class Store {
  readonly blobs: Blobs;
  readonly #owner = stores++ * 2 ** 32;
  readonly #everMade = new Map<string, WeakRef<Sized<unknown>>>();

  constructor(blobs: Blobs) {
    this.blobs = blobs;
  }

  /** Numbers are the keys of blobs; use a string for anything else. */
  remember<Value>(key: number | string, make: () => Sized<Value>): Value {
    return this.#cached(small, key, make);
  }

  /** For a large value on the heap. Once dropped, it is taken back for as long as the collector has left it there. */
  rememberLarge<Value>(key: string, make: () => Sized<Value>): Value {
    return this.#cached(large, key, () => {
      const made = (this.#everMade.get(key)?.deref() as Sized<Value> | undefined) ?? make();
      this.#everMade.set(key, new WeakRef(made));
      return made;
    });
  }

  read(key: number): Uint8Array {
    const bytes = this.blobs.get(key);
    if (!bytes) throw new Error(`blob ${key} is missing`);
    return bytes;
  }

  /** The bytes are only good during `use`. */
  borrow<Result>(key: number, use: (bytes: Uint8Array) => Result): Result {
    const bytes = this.read(key);
    const result = use(bytes);
    release(bytes);
    return result;
  }

  readText(key: number): string {
    return this.borrow(key, (bytes) => decoder.decode(bytes));
  }

  writeText(key: number, text: string): void {
    const bytes = encoder.encode(text);
    this.blobs.put(key, bytes);
    release(bytes);
  }

  #cached<Value>(cache: Cache, key: number | string, make: () => Sized<Value>): Value {
    const own = typeof key === 'number' ? this.#owner + key : `${this.#owner} ${key}`;
    const known = cache.get(own);
    if (known) return known.value as Value;
    const made = make();
    cache.set(own, made);
    return made.value;
  }
}
