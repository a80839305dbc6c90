import { constants, zstdCompressSync, zstdDecompressSync } from 'node:zlib';
import { type Blobs, releaseBuffer } from '../../../formats/ifc/store/store.ts';
import type { Database } from '../../platform/database.ts';

/** A part takes half of the 2 MB that a row may hold. */
const PART_BYTES = 1 << 20;
const MAX_PARTS = 256;
/**
 * Compressing costs less than writing the bytes that it saves. A smaller blob, such as a table's block, gains too
 * little.
 */
const MIN_COMPRESSED_BYTES = 16 << 10;
const FAST_COMPRESSION = { params: { [constants.ZSTD_c_compressionLevel]: -1 } };

interface BlobRow {
  isPacked: number;
  bytes: ArrayBuffer;
}

/** Stores blobs in SQLite. A long blob takes several rows, and ends with the first that is not full. */
export class SqlBlobs implements Blobs {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('blobs', { archive: false }, [
      'CREATE TABLE blobs (id INTEGER PRIMARY KEY, isPacked INTEGER NOT NULL, bytes BLOB NOT NULL)',
    ]);
  }

  get(key: number): Uint8Array | undefined {
    const first = this.#readPart(key, 0);
    if (!first || first.length < PART_BYTES) return first;
    const parts = [first];
    while (parts.at(-1)?.length === PART_BYTES) parts.push(this.#readPart(key, parts.length) ?? new Uint8Array());
    const bytes = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
    for (const [index, part] of parts.entries()) bytes.set(part, index * PART_BYTES);
    return bytes;
  }

  put(key: number, bytes: Uint8Array): void {
    if (bytes.length >= PART_BYTES * MAX_PARTS) throw new Error(`a blob of ${bytes.length} bytes is too long`);
    for (let index = 0; index * PART_BYTES <= bytes.length; index++) {
      const part = bytes.subarray(index * PART_BYTES, (index + 1) * PART_BYTES);
      const compressed = part.length >= MIN_COMPRESSED_BYTES ? zstdCompressSync(part, FAST_COMPRESSION) : undefined;
      this.#db.run(
        'INSERT OR REPLACE INTO blobs VALUES (?, ?, ?)',
        key * MAX_PARTS + index,
        compressed ? 1 : 0,
        compressed ?? part,
      );
      if (compressed) releaseBuffer(compressed);
    }
  }

  delete(key: number): void {
    this.#db.run('DELETE FROM blobs WHERE id >= ? AND id < ?', key * MAX_PARTS, (key + 1) * MAX_PARTS);
  }

  clear(): void {
    this.#db.run('DELETE FROM blobs');
  }

  #readPart(key: number, index: number): Uint8Array | undefined {
    const row = this.#db.first<BlobRow>('SELECT isPacked, bytes FROM blobs WHERE id = ?', key * MAX_PARTS + index);
    if (!row) return undefined;
    const bytes = new Uint8Array(row.bytes);
    if (!row.isPacked) return bytes;
    const { buffer, byteOffset, length } = zstdDecompressSync(bytes);
    releaseBuffer(bytes);
    return new Uint8Array(length === buffer.byteLength ? buffer : buffer.slice(byteOffset, byteOffset + length));
  }
}
