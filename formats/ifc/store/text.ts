import { type BlobStore, releaseBuffer } from './store.ts';

const PAGE_BYTES = 32 << 10;
const RECENT_PAGES = 48;

/** Blob 0 is the state of the reading; the pages follow, with room for 1 GiB of UTF-16 that grows as UTF-8. */
const FIRST_PAGE_BLOB = 1;
export const FIRST_FREE_BLOB = 1 << 16;

interface CachedPage {
  bytes: Uint8Array;
  /** A caller may have kept a view of a shared page, so freeing it is left to the garbage collector. */
  isShared: boolean;
}

/**
 * Reads the file's text, unzipped and in UTF-8 or single bytes. It is kept in pages, so any record can be had at once.
 */
export class PagedText {
  length: number;
  /** The text is incomplete while more is to come. */
  complete = true;
  protected readonly store: BlobStore;
  #pageNumber = -1;
  #page: CachedPage | undefined;

  constructor(store: BlobStore, length: number) {
    this.store = store;
    this.length = length;
  }

  /** Returns a range of the text. The result is a view of the cache if the range lies in one page. */
  slice(offset: number, length: number): Uint8Array {
    const bytes = this.borrowBytes(offset, length);
    if (this.#page) this.#page.isShared = true;
    return bytes;
  }

  /** Returns a range as `slice` does, but it is valid only until the cache is next used. */
  borrowBytes(offset: number, length: number): Uint8Array {
    const within = offset % PAGE_BYTES;
    if (within + length <= PAGE_BYTES)
      return this.#cachedPage((offset - within) / PAGE_BYTES).subarray(within, within + length);
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, this.copyTo(bytes, offset, length <= PAGE_BYTES));
  }

  /**
   * Fills `target` as far as the text reaches. By default it bypasses the cache, so that a pass over the whole file
   * evicts nothing.
   */
  copyTo(target: Uint8Array, offset: number, useCache = false): number {
    const length = Math.min(target.length, this.length - offset);
    for (let done = 0; done < length; ) {
      const number = Math.floor((offset + done) / PAGE_BYTES);
      const within = (offset + done) % PAGE_BYTES;
      const copyFrom = (page: Uint8Array): void => target.set(page.subarray(within, within + length - done), done);
      if (useCache) copyFrom(this.#cachedPage(number));
      else this.withPage(number, copyFrom);
      done += PAGE_BYTES - within;
    }
    return length;
  }

  protected withPage(number: number, use: (page: Uint8Array) => void): void {
    this.store.borrow(FIRST_PAGE_BLOB + number, use);
  }

  #cachedPage(number: number): Uint8Array {
    if (number === this.#pageNumber && this.#page?.bytes.length) return this.#page.bytes;
    this.#page = this.store.memoize(FIRST_PAGE_BLOB + number, () => {
      const page: CachedPage = { bytes: this.store.read(FIRST_PAGE_BLOB + number), isShared: false };
      return { value: page, bytes: PAGE_BYTES, onEvict: () => page.isShared || releaseBuffer(page.bytes) };
    });
    this.#pageNumber = number;
    return this.#page.bytes;
  }
}

/**
 * Lets the text be read while it is written, with its last pages still in memory. Until it ends, only whole pages
 * count.
 */
export class GrowingText extends PagedText {
  override complete = false;
  readonly #recent: Uint8Array[] = [];
  readonly #firstWritten = this.length / PAGE_BYTES;
  #filled = 0;

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const part = bytes.subarray(at, at + PAGE_BYTES - this.#filled);
      this.#slot(this.length / PAGE_BYTES).set(part, this.#filled);
      at += part.length;
      this.#filled += part.length;
      if (this.#filled === PAGE_BYTES) this.#storePage();
    }
  }

  end(): void {
    if (this.#filled) this.#storePage();
    this.complete = true;
  }

  release(): void {
    for (const slot of this.#recent.splice(0)) if (slot) releaseBuffer(slot);
  }

  protected override withPage(number: number, use: (page: Uint8Array) => void): void {
    const isRecent = number >= this.#firstWritten && number > this.length / PAGE_BYTES - RECENT_PAGES;
    if (isRecent) use(this.#slot(number));
    else super.withPage(number, use);
  }

  #slot(number: number): Uint8Array {
    const slot = this.#recent[number % RECENT_PAGES] ?? new Uint8Array(PAGE_BYTES);
    this.#recent[number % RECENT_PAGES] = slot;
    return slot;
  }

  #storePage(): void {
    const number = this.length / PAGE_BYTES;
    this.store.blobs.put(FIRST_PAGE_BLOB + number, this.#slot(number).subarray(0, this.#filled));
    this.length += this.#filled;
    this.#filled = 0;
  }
}
