import * as Y from 'yjs';
import type { Database } from '../platform/database.ts';

/** This is well under the 2 MB that a row may hold. */
const MAX_ROW_BYTES = 1024 * 1024;
/** Merging holds up the edit that completes the run, so runs are short. */
const MERGE_AFTER_UPDATES = 50;
const MAX_MERGEABLE_BYTES = 4096;

/** Stores a document's updates. It merges runs of small ones, and asks for a snapshot when most of it is obsolete. */
export class UpdateLog {
  readonly #db: Database;
  #lastSeq = 0;
  #bytes = 0;
  #bytesAfterSnapshot = 0;
  #smallRun: number[] = [];

  constructor(db: Database) {
    this.#db = db;
    db.migrate('document-updates', { archive: false }, [
      'CREATE TABLE document_updates (seq INTEGER PRIMARY KEY, data BLOB NOT NULL, continued INTEGER NOT NULL)',
    ]);
  }

  *read(): Generator<Uint8Array> {
    this.#bytes = 0;
    this.#smallRun = [];
    let parts: Uint8Array[] = [];
    for (const row of this.#db.each<{ seq: number; data: ArrayBuffer; continued: number }>(
      'SELECT * FROM document_updates ORDER BY seq',
    )) {
      parts.push(new Uint8Array(row.data));
      this.#trackRow(row.seq, row.data.byteLength);
      if (row.continued) continue;
      if (parts.length > 1) this.#smallRun = [];
      yield joinRows(parts);
      parts = [];
    }
  }

  append(update: Uint8Array): void {
    this.#write(update);
    if (this.#smallRun.length >= MERGE_AFTER_UPDATES) this.#mergeSmallRun();
  }

  /** Replaced content stays in the log until a snapshot drops it. */
  wantsSnapshot(liveBytes: number): boolean {
    return this.#bytes > 2 * Math.max(liveBytes, this.#bytesAfterSnapshot) + 4 * MAX_ROW_BYTES;
  }

  replaceWith(snapshot: Iterable<Uint8Array>): void {
    this.#db.run('DELETE FROM document_updates');
    this.#bytes = 0;
    this.#smallRun = [];
    for (const piece of snapshot) this.#write(piece);
    this.#bytesAfterSnapshot = this.#bytes;
  }

  #write(update: Uint8Array): void {
    for (let start = 0; start < update.length; start += MAX_ROW_BYTES) {
      const data = update.subarray(start, start + MAX_ROW_BYTES);
      const continued = Number(start + MAX_ROW_BYTES < update.length);
      this.#db.run('INSERT INTO document_updates VALUES (?, ?, ?)', this.#lastSeq + 1, data, continued);
      this.#trackRow(this.#lastSeq + 1, data.length);
    }
    if (update.length > MAX_ROW_BYTES) this.#smallRun = [];
  }

  #trackRow(seq: number, bytes: number): void {
    this.#lastSeq = seq;
    this.#bytes += bytes;
    if (bytes <= MAX_MERGEABLE_BYTES) this.#smallRun.push(seq);
    else this.#smallRun = [];
  }

  #mergeSmallRun(): void {
    const [from] = this.#smallRun;
    const rows = this.#db.all<{ data: ArrayBuffer }>(
      'SELECT data FROM document_updates WHERE seq >= ? ORDER BY seq',
      from,
    );
    this.#db.run('DELETE FROM document_updates WHERE seq >= ?', from);
    for (const { data } of rows) this.#bytes -= data.byteLength;
    this.#write(Y.mergeUpdates(rows.map(({ data }) => new Uint8Array(data))));
    this.#smallRun = [];
  }
}

function joinRows(parts: Uint8Array[]): Uint8Array {
  if (parts.length === 1) return parts[0] as Uint8Array;
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  for (const [i, part] of parts.entries()) whole.set(part, i * MAX_ROW_BYTES);
  return whole;
}
