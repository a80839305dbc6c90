import { LRUCache } from 'lru-cache';

/** Keeps a file that has been read, as numbered blobs of any size. */
export interface Blobs {
  /** Returns a copy of a blob, which is all of its buffer. */
  get(key: number): Uint8Array | undefined;
  /** Stores a copy of the bytes. */
  put(key: number, bytes: Uint8Array): void;
  delete(key: number): void;
}

export interface Sized<Value> {
  value: Value;
  /** The value holds about this much memory. */
  bytes: number;
  /** The cache calls this when it evicts the value. */
  onEvict?: () => void;
}

/** Frees a buffer now, and empties its views. The collector would let tens of megabytes of them pile up first. */
export const releaseBuffer = ({ buffer }: ArrayBufferView): void => void (buffer as ArrayBuffer).transfer(0);

const ENTRY_OVERHEAD_BYTES = 200;

type SizedCache = LRUCache<number | string, Sized<unknown>>;

const cacheOf = (maxSize: number): SizedCache =>
  new LRUCache({
    maxSize,
    sizeCalculation: ({ bytes }) => Math.ceil(bytes) + ENTRY_OVERHEAD_BYTES,
    dispose: ({ onEvict }) => onEvict?.(),
  });

// The caches serve the whole isolate, because any number of revisions may share its memory.
const smallCache = cacheOf(6 << 20);
/** Large values are cached apart, or two files that are compared would evict each other's pages at every turn. */
const largeCache = cacheOf(8 << 20);
let storeCount = 0;

const encoder = new TextEncoder();
const decoder = new TextDecoder('utf-8', { ignoreBOM: true, fatal: false });

/** Gives access to one file's blobs, and to its share of the cache. */
export class BlobStore {
  readonly blobs: Blobs;
  readonly #keyBase = storeCount++ * 2 ** 32;
  readonly #weakRefs = new Map<string, WeakRef<Sized<unknown>>>();

  constructor(blobs: Blobs) {
    this.blobs = blobs;
  }

  /** Returns a cached value, or makes and caches it. Numbers are the keys of blobs; use a string for anything else. */
  memoize<Value>(key: number | string, make: () => Sized<Value>): Value {
    return this.#getOrMake(smallCache, key, make);
  }

  /** Caches a large value on the heap. After its eviction it is still reused until the garbage collector takes it. */
  memoizeLarge<Value>(key: string, make: () => Sized<Value>): Value {
    return this.#getOrMake(largeCache, key, () => {
      const made = (this.#weakRefs.get(key)?.deref() as Sized<Value> | undefined) ?? make();
      this.#weakRefs.set(key, new WeakRef(made));
      return made;
    });
  }

  read(key: number): Uint8Array {
    const bytes = this.blobs.get(key);
    if (!bytes) throw new Error(`blob ${key} is missing`);
    return bytes;
  }

  /** Passes a blob to `use`, and frees its bytes afterwards. */
  borrow<Result>(key: number, use: (bytes: Uint8Array) => Result): Result {
    const bytes = this.read(key);
    const result = use(bytes);
    releaseBuffer(bytes);
    return result;
  }

  readText(key: number): string {
    return this.borrow(key, (bytes) => decoder.decode(bytes));
  }

  writeText(key: number, text: string): void {
    const bytes = encoder.encode(text);
    this.blobs.put(key, bytes);
    releaseBuffer(bytes);
  }

  #getOrMake<Value>(cache: SizedCache, key: number | string, make: () => Sized<Value>): Value {
    const cacheKey = typeof key === 'number' ? this.#keyBase + key : `${this.#keyBase} ${key}`;
    const cached = cache.get(cacheKey);
    if (cached) return cached.value as Value;
    const made = make();
    cache.set(cacheKey, made);
    return made.value;
  }
}
