import { constants, zstdCompressSync, zstdDecompressSync } from 'node:zlib';
import { type Blobs, releaseBuffer } from '../../../formats/ifc/store/store.ts';
import type { Database } from '../../platform/database.ts';

/** Half of the 2 MB that a row may hold. */
const PART = 1 << 20;
const MOST_PARTS = 256;
/** Packing costs less than writing what it saves. A smaller blob, such as a block of a table, gains too little. */
const PACKED_FROM = 16 << 10;
const FAST = { params: { [constants.ZSTD_c_compressionLevel]: -1 } };

interface Row {
  isPacked: number;
  bytes: ArrayBuffer;
}

/** Blobs in SQLite. A long one takes several rows, and ends with the first that is not full. */
export class SqlBlobs implements Blobs {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('blobs', { archive: false }, [
      'CREATE TABLE blobs (id INTEGER PRIMARY KEY, isPacked INTEGER NOT NULL, bytes BLOB NOT NULL)',
    ]);
  }

  get(key: number): Uint8Array | undefined {
    const first = this.#part(key, 0);
    if (!first || first.length < PART) return first;
    const parts = [first];
    while (parts.at(-1)?.length === PART) parts.push(this.#part(key, parts.length) ?? new Uint8Array());
    const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
    for (const [index, part] of parts.entries()) bytes.set(part, index * PART);
    return bytes;
  }

  put(key: number, bytes: Uint8Array): void {
    if (bytes.length >= PART * MOST_PARTS) throw new Error(`a blob of ${bytes.length} bytes is too long`);
    for (let index = 0; index * PART <= bytes.length; index++) {
      const part = bytes.subarray(index * PART, (index + 1) * PART);
      const packed = part.length >= PACKED_FROM ? zstdCompressSync(part, FAST) : undefined;
      this.#db.run(
        'INSERT OR REPLACE INTO blobs VALUES (?, ?, ?)',
        key * MOST_PARTS + index,
        packed ? 1 : 0,
        packed ?? part,
      );
      if (packed) releaseBuffer(packed);
    }
  }

  delete(key: number): void {
    this.#db.run('DELETE FROM blobs WHERE id >= ? AND id < ?', key * MOST_PARTS, (key + 1) * MOST_PARTS);
  }

  clear(): void {
    this.#db.run('DELETE FROM blobs');
  }

  #part(key: number, index: number): Uint8Array | undefined {
    const row = this.#db.first<Row>('SELECT isPacked, bytes FROM blobs WHERE id = ?', key * MOST_PARTS + index);
    if (!row) return undefined;
    const bytes = new Uint8Array(row.bytes);
    if (!row.isPacked) return bytes;
    const { buffer, byteOffset, length } = zstdDecompressSync(bytes);
    releaseBuffer(bytes);
    return new Uint8Array(length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length));
  }
}
