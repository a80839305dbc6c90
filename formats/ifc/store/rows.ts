import { BLOCK_ROWS, type Block, packBlock } from './block.ts';
import type { SortedRun } from './run.ts';
import { releaseBuffer } from './store.ts';

const RADIX = 2048;
const bucketStarts = new Uint32Array(RADIX + 1);

/** Collects rows of whole numbers in memory. The first cell of each row is its key. */
export class RowBuffer {
  count = 0;
  readonly width: number;
  #cells = new Float64Array(0);
  #order = new Uint32Array(0);
  #spare = new Uint32Array(0);

  constructor(width: number, capacity = 256) {
    this.width = width;
    this.#reserve(capacity);
  }

  add(key: number, b = 0, c = 0, d = 0): void {
    if (this.count === this.#order.length) this.#reserve(this.count * 2);
    const cells = this.#cells;
    const at = this.count++ * this.width;
    // A narrower row spills into the next, which is written later.
    cells[at] = key;
    cells[at + 1] = b;
    cells[at + 2] = c;
    cells[at + 3] = d;
  }

  addFrom(block: Block, from: number, to: number): void {
    if (this.count + to - from > this.#order.length) this.#reserve(2 * (this.count + to - from));
    block.unpack(from, to, this.#cells, this.count * this.width);
    this.count += to - from;
  }

  cell(row: number, column: number): number {
    return this.#cells[row * this.width + column] as number;
  }

  /**
   * Returns the row numbers in the order of their keys, with equal keys as they were added. It uses a radix sort, as
   * keys may be sparse and past 32 bits.
   */
  sortedOrder(): Uint32Array {
    const { count, width } = this;
    const cells = this.#cells;
    let min = Infinity;
    let max = 0;
    let ascending = true;
    for (let row = 0; row < count; row++) {
      const key = cells[row * width] as number;
      this.#order[row] = row;
      if (key < min) min = key;
      if (key < max) ascending = false;
      else max = key;
    }
    for (let scale = 1; !ascending && scale <= max - min; scale *= RADIX) this.#sortByDigit(min, 1 / scale);
    return this.#order.subarray(0, count);
  }

  /** Sorts and stores the rows, and empties the buffer. `put` stores a blob and returns its key. */
  flush(put: (bytes: Uint8Array) => number): { run: SortedRun; repeatsKeys: boolean } {
    const order = this.sortedOrder();
    const run: SortedRun = [];
    for (let at = 0; at < order.length; at += BLOCK_ROWS) {
      const rows = order.subarray(at, at + BLOCK_ROWS);
      const blob = put(packBlock(this.#cells, this.width, rows));
      run.push([blob, this.cell(rows[0] as number, 0), this.cell(rows.at(-1) as number, 0)]);
    }
    this.count = 0;
    return { run, repeatsKeys: this.#repeatsKeys(order) };
  }

  /** Frees the memory. Nothing can be added afterwards. */
  release(): void {
    for (const array of [this.#cells, this.#order, this.#spare]) releaseBuffer(array);
  }

  #repeatsKeys(order: Uint32Array): boolean {
    for (let at = 1; at < order.length; at++)
      if (this.cell(order[at] as number, 0) === this.cell(order[at - 1] as number, 0)) return true;
    return false;
  }

  #sortByDigit(min: number, factor: number): void {
    const { count, width } = this;
    const [cells, from, to] = [this.#cells, this.#order, this.#spare];
    bucketStarts.fill(0);
    for (let row = 0; row < count; row++)
      (bucketStarts[((((cells[row * width] as number) - min) * factor) & (RADIX - 1)) + 1] as number)++;
    for (let digit = 1; digit < RADIX; digit++) (bucketStarts[digit] as number) += bucketStarts[digit - 1] as number;
    for (let at = 0; at < count; at++) {
      const row = from[at] as number;
      to[(bucketStarts[(((cells[row * width] as number) - min) * factor) & (RADIX - 1)] as number)++] = row;
    }
    [this.#order, this.#spare] = [to, from];
  }

  #reserve(capacity: number): void {
    const cells = new Float64Array(capacity * this.width + 3);
    cells.set(this.#cells);
    this.release();
    this.#cells = cells;
    this.#order = new Uint32Array(capacity);
    this.#spare = new Uint32Array(capacity);
  }
}
