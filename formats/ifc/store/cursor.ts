import { Block } from './block.ts';
import type { RowBuffer } from './rows.ts';
import type { BlockEntry, SortedRun } from './run.ts';
import type { BlobStore } from './store.ts';

/** Reads a run, from any key on. */
export class TableCursor {
  readonly #store: BlobStore;
  readonly #run: SortedRun;
  #index = -1;
  #block: Block | undefined;
  #row = 0;

  constructor(store: BlobStore, run: SortedRun) {
    this.#store = store;
    this.#run = run;
  }

  /** Returns the current row's key, or Infinity past the end. */
  get key(): number {
    return this.#block ? this.cell(0) : Infinity;
  }

  cell(column: number): number {
    return this.#currentBlock().cell(this.#row, column);
  }

  /** Goes to the first row whose key is not below this one, and tells whether it has that key. */
  seek(key: number): boolean {
    const entry = this.#run[this.#index];
    if (!entry || key <= entry[1] || key > entry[2]) this.#open(this.#blockFor(key));
    if (!this.#block) return false;
    this.#row = this.#currentBlock().seek(key);
    return this.key === key;
  }

  next(): void {
    if (++this.#row < (this.#block as Block).rows) return;
    this.#open(this.#index + 1);
    this.#row = 0;
  }

  /** Returns one column of all rows that have a key. */
  all(key: number, column: number): number[] {
    const cells: number[] = [];
    for (this.seek(key); this.key === key; this.next()) cells.push(this.cell(column));
    return cells;
  }

  /** Adds the rows whose keys are from `from` up to `to`. */
  copyTo(rows: RowBuffer, from: number, to: number): void {
    for (let index = this.#blockFor(from); (this.#run[index]?.[1] ?? Infinity) < to; index++) {
      this.#store.borrow((this.#run[index] as BlockEntry)[0], (bytes) => {
        const block = new Block(bytes);
        rows.addFrom(block, block.seek(from), block.seek(to));
      });
    }
  }

  #blockFor(key: number): number {
    let low = 0;
    for (let high = this.#run.length; low < high; ) {
      const middle = (low + high) >> 1;
      if ((this.#run[middle] as BlockEntry)[2] < key) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /**
   * Returns the current block, reloaded if need be: the cache frees a block that it evicts, even while a cursor is in
   * it.
   */
  #currentBlock(): Block {
    if ((this.#block as Block).isReleased) this.#load();
    return this.#block as Block;
  }

  #open(index: number): void {
    if (index === this.#index) return;
    this.#index = index;
    this.#load();
  }

  #load(): void {
    const entry = this.#run[this.#index];
    this.#block =
      entry &&
      this.#store.memoize(entry[0], () => {
        const bytes = this.#store.read(entry[0]);
        const block = new Block(bytes);
        return { value: block, bytes: bytes.length + 600, onEvict: () => block.release() };
      });
  }
}
