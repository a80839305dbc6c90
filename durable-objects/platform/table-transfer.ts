import { Problem } from '../../core/problem.ts';
import { DAY, HOUR } from '../../core/time.ts';
import type { Database } from './database.ts';
import type { Jobs } from './jobs.ts';
import { damagedArchive, dumpTables, loadTables } from './table-dump.ts';

const PIECE_BYTES = 1024 * 1024;
const RETENTION_MS = DAY;

/**
 * Moves an object's tables out to an archive and in from one. Each way is one transaction, so the copy is of one
 * moment; the bytes wait in pieces, under the transfer's id, since they do not fit in memory.
 */
export class TableTransfer {
  readonly #db: Database;
  readonly #jobs: Jobs;

  constructor({ db, jobs }: { db: Database; jobs: Jobs }) {
    this.#db = db;
    this.#jobs = jobs;
    db.migrate('transfers', { archive: false }, [
      'CREATE TABLE transfer_pieces (ticket TEXT, number INTEGER, data BLOB NOT NULL, UNIQUE (ticket, number))',
    ]);
    jobs.handle('release-transfer', async ({ key }) => this.release(key));
  }

  /** Copies the tables as they are now, and returns the number of pieces. */
  snapshot(transferId: string): number {
    return this.#db.transaction(() => {
      let [text, pieces] = ['', 0];
      const flush = (): void => {
        pieces = this.stage(transferId, pieces, new TextEncoder().encode(text));
        text = '';
      };
      for (const line of dumpTables(this.#db)) {
        text += `${line}\n`;
        if (text.length >= PIECE_BYTES / 4) flush();
      }
      flush();
      return pieces;
    });
  }

  piece(transferId: string, number: number): Uint8Array {
    const data = this.#db.value<ArrayBuffer>(
      'SELECT data FROM transfer_pieces WHERE ticket = ? AND number = ?',
      transferId,
      number,
    );
    if (!data)
      throw new Problem(409, 'export-expired', `The export took over ${RETENTION_MS / HOUR} hours. Start it again.`);
    return new Uint8Array(data);
  }

  /** Stores bytes from piece `number` on, and returns the next number. Piece 0 starts the transfer anew. */
  stage(transferId: string, number: number, bytes: Uint8Array): number {
    if (number === 0) {
      this.release(transferId);
      this.#jobs.add('release-transfer', transferId, { at: Date.now() + RETENTION_MS });
    }
    let next = number;
    for (let start = 0; start < bytes.length; start += PIECE_BYTES)
      this.#db.run(
        'INSERT OR REPLACE INTO transfer_pieces VALUES (?, ?, ?)',
        transferId,
        next++,
        bytes.subarray(start, start + PIECE_BYTES),
      );
    return next;
  }

  /** Replaces the tables with what was staged. */
  load(transferId: string, pieces: number): void {
    try {
      loadTables(this.#db, this.#lines(transferId, pieces));
    } catch (error) {
      throw error instanceof Problem
        ? error
        : damagedArchive(`its tables cannot be read (${(error as Error).message})`);
    }
    this.release(transferId);
  }

  release(transferId: string): void {
    this.#db.run('DELETE FROM transfer_pieces WHERE ticket = ?', transferId);
    this.#jobs.cancel('release-transfer', transferId);
  }

  *#lines(transferId: string, pieces: number): Generator<string> {
    const decoder = new TextDecoder();
    let rest = '';
    for (let number = 0; number < pieces; number++) {
      const lines = (rest + decoder.decode(this.piece(transferId, number), { stream: true })).split('\n');
      rest = lines.pop() as string;
      yield* lines;
    }
    if (rest) yield rest;
  }
}
