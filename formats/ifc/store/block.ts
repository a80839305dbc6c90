// A block holds rows of whole numbers, column by column, each as its distance from the column's minimum in the
// narrowest array that fits. It is searched as stored, with no decoding.
//
//   float64: rows, columns, then each column's minimum and bytes per value; then the columns, each 8-aligned

import { releaseBuffer } from './store.ts';

type PackedColumn = Uint8Array | Uint16Array | Uint32Array | Float64Array;

function columnAt(buffer: ArrayBuffer, at: number, rows: number, size: number): PackedColumn {
  if (size === 1) return new Uint8Array(buffer, at, rows);
  if (size === 2) return new Uint16Array(buffer, at, rows);
  return size === 4 ? new Uint32Array(buffer, at, rows) : new Float64Array(buffer, at, rows);
}

const alignTo8 = (bytes: number): number => (bytes + 7) & ~7;
const headerLength = (width: number): number => 2 + 2 * width;

export const BLOCK_ROWS = 1024;
const MAX_COLUMNS = 4;
const scratch = new ArrayBuffer(8 * (headerLength(MAX_COLUMNS) + MAX_COLUMNS * BLOCK_ROWS));

const columnBuffer = new Float64Array(BLOCK_ROWS);

function gatherColumn(
  cells: Float64Array,
  width: number,
  column: number,
  order: Uint32Array,
): [min: number, max: number] {
  let min = Infinity;
  let max = 0;
  for (let row = 0; row < order.length; row++) {
    const value = cells[(order[row] as number) * width + column] as number;
    columnBuffer[row] = value;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return [min, max];
}

/**
 * Writes the gathered column, less its minimum. Each kind of array has its own loop, or the compiler would ask at every
 * row which kind it is.
 */
function packColumn(packed: PackedColumn, min: number): void {
  const rows = packed.length;
  if (packed instanceof Uint8Array)
    for (let row = 0; row < rows; row++) packed[row] = (columnBuffer[row] as number) - min;
  else if (packed instanceof Uint16Array)
    for (let row = 0; row < rows; row++) packed[row] = (columnBuffer[row] as number) - min;
  else for (let row = 0; row < rows; row++) packed[row] = (columnBuffer[row] as number) - min;
}

/** Packs the rows that `order` names. The result is valid until the next call. */
export function packBlock(cells: Float64Array, width: number, order: Uint32Array): Uint8Array {
  const header = new Float64Array(scratch, 0, headerLength(width));
  header.set([order.length, width]);
  let at = header.byteLength;
  for (let column = 0; column < width; column++) {
    const [min, max] = gatherColumn(cells, width, column, order);
    const size = [1, 2, 4].find((bytes) => max - min < 256 ** bytes) ?? 8;
    header.set([min, size], 2 + 2 * column);
    packColumn(columnAt(scratch, at, order.length, size), min);
    at += alignTo8(order.length * size);
  }
  return new Uint8Array(scratch, 0, at);
}

/** Reads the rows of one packed block. */
export class Block {
  readonly rows: number;
  isReleased = false;
  readonly #minimums: number[] = [];
  readonly #columns: PackedColumn[] = [];

  /** `bytes` must be all of their buffer. */
  constructor(bytes: Uint8Array) {
    const buffer = bytes.buffer as ArrayBuffer;
    const header = new Float64Array(buffer);
    const width = header[1] as number;
    this.rows = header[0] as number;
    for (let column = 0, at = 8 * headerLength(width); column < width; column++) {
      const packed = columnAt(buffer, at, this.rows, header[3 + 2 * column] as number);
      this.#minimums.push(header[2 + 2 * column] as number);
      this.#columns.push(packed);
      at += alignTo8(packed.byteLength);
    }
  }

  release(): void {
    this.isReleased = true;
    releaseBuffer(this.#columns[0] as PackedColumn);
  }

  /** Writes the rows from `from` up to `to` into `cells`, one after the other from `at`. */
  unpack(from: number, to: number, cells: Float64Array, at: number): void {
    const width = this.#columns.length;
    for (const [column, packed] of this.#columns.entries()) {
      const min = this.#minimums[column] as number;
      columnBuffer.set(packed.subarray(from, to));
      for (let row = 0; row < to - from; row++) cells[at + row * width + column] = min + (columnBuffer[row] as number);
    }
  }

  cell(row: number, column: number): number {
    return (this.#minimums[column] as number) + ((this.#columns[column] as PackedColumn)[row] as number);
  }

  /** Finds the first row whose key, in column 0, is not below `key`. */
  seek(key: number): number {
    const keys = this.#columns[0] as PackedColumn;
    const wanted = key - (this.#minimums[0] as number);
    let low = 0;
    for (let high = this.rows; low < high; ) {
      const middle = (low + high) >> 1;
      if ((keys[middle] as number) < wanted) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
