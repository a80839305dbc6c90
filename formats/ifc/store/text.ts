import { release, type Store } from './store.ts';

const PAGE = 32 << 10;
const RECENT_PAGES = 48;

/** Blob 0 is the state of the reading; the pages follow, with room for 1 GiB of UTF-16 that grows as UTF-8. */
const FIRST_PAGE = 1;
export const FIRST_FREE_BLOB = 1 << 16;

interface Page {
  bytes: Uint8Array;
  /** A caller may have kept a view of a shared page, so freeing it is left to the garbage collector. */
  lent: boolean;
}

/**
 * Reads the file's text, unzipped and in UTF-8 or single bytes. It is kept in pages, so any record can be had at once.
 */
export class Text {
  length: number;
  /** The text is incomplete while more is to come. */
  complete = true;
  protected readonly store: Store;
  #pageNumber = -1;
  #page: Page | undefined;

  constructor(store: Store, length: number) {
    this.store = store;
    this.length = length;
  }

  /** Returns a range of the text. The result is a view of the cache if the range lies in one page. */
  slice(offset: number, length: number): Uint8Array {
    const bytes = this.glance(offset, length);
    if (this.#page) this.#page.lent = true;
    return bytes;
  }

  /** Returns a range as `slice` does, but it is valid only until the cache is next used. */
  glance(offset: number, length: number): Uint8Array {
    const within = offset % PAGE;
    if (within + length <= PAGE) return this.#cached((offset - within) / PAGE).subarray(within, within + length);
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, this.copyTo(bytes, offset, length <= PAGE));
  }

  /**
   * Fills `target` as far as the text reaches. By default it bypasses the cache, so that a pass over the whole file
   * evicts nothing.
   */
  copyTo(target: Uint8Array, offset: number, cached = false): number {
    const length = Math.min(target.length, this.length - offset);
    for (let done = 0; done < length; ) {
      const number = Math.floor((offset + done) / PAGE);
      const within = (offset + done) % PAGE;
      const take = (page: Uint8Array): void => target.set(page.subarray(within, within + length - done), done);
      if (cached) take(this.#cached(number));
      else this.withPage(number, take);
      done += PAGE - within;
    }
    return length;
  }

  protected withPage(number: number, use: (page: Uint8Array) => void): void {
    this.store.borrow(FIRST_PAGE + number, use);
  }

  #cached(number: number): Uint8Array {
    if (number === this.#pageNumber && this.#page?.bytes.length) return this.#page.bytes;
    this.#page = this.store.remember(FIRST_PAGE + number, () => {
      const page: Page = { bytes: this.store.read(FIRST_PAGE + number), lent: false };
      return { value: page, bytes: PAGE, dropped: () => page.lent || release(page.bytes) };
    });
    this.#pageNumber = number;
    return this.#page.bytes;
  }
}

/**
 * Lets the text be read while it is written, with its last pages still in memory. Until it ends, only whole pages
 * count.
 */
export class GrowingText extends Text {
  override complete = false;
  readonly #recent: Uint8Array[] = [];
  readonly #firstWritten = this.length / PAGE;
  #filled = 0;

  write(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length; ) {
      const part = bytes.subarray(at, at + PAGE - this.#filled);
      this.#slot(this.length / PAGE).set(part, this.#filled);
      at += part.length;
      this.#filled += part.length;
      if (this.#filled === PAGE) this.#put();
    }
  }

  end(): void {
    if (this.#filled) this.#put();
    this.complete = true;
  }

  release(): void {
    for (const slot of this.#recent.splice(0)) if (slot) release(slot);
  }

  protected override withPage(number: number, use: (page: Uint8Array) => void): void {
    const isRecent = number >= this.#firstWritten && number > this.length / PAGE - RECENT_PAGES;
    if (isRecent) use(this.#slot(number));
    else super.withPage(number, use);
  }

  #slot(number: number): Uint8Array {
    const slot = this.#recent[number % RECENT_PAGES] ?? new Uint8Array(PAGE);
    this.#recent[number % RECENT_PAGES] = slot;
    return slot;
  }

  #put(): void {
    const number = this.length / PAGE;
    this.store.blobs.put(FIRST_PAGE + number, this.#slot(number).subarray(0, this.#filled));
    this.length += this.#filled;
    this.#filled = 0;
  }
}
