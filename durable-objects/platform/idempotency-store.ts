import { DAY } from '../../core/time.ts';
import type { Database } from './database.ts';
import type { Jobs } from './jobs.ts';

const RETENTION_MS = 7 * DAY;

/**
 * Keeps the results of operations for a week, so that a repeated request has no second effect. An operation that
 * creates a row with its own id does not need this.
 */
export class IdempotencyStore {
  readonly #db: Database;
  readonly #jobs: Jobs;

  constructor({ db, jobs }: { db: Database; jobs: Jobs }) {
    this.#db = db;
    this.#jobs = jobs;
    db.migrate('once', { archive: false }, [
      'CREATE TABLE once (operation TEXT PRIMARY KEY, result TEXT NOT NULL, at INTEGER NOT NULL) WITHOUT ROWID',
    ]);
    jobs.handle('forget-operations', async () => {
      db.run('DELETE FROM once WHERE at <= ?', Date.now() - RETENTION_MS);
      const oldest = db.value<number | null>('SELECT min(at) FROM once');
      return oldest ? { againAt: Math.max(oldest + RETENTION_MS, Date.now() + DAY) } : undefined;
    });
  }

  resultOf<Result>(operation: string): Result | undefined {
    const stored = this.#db.value<string>('SELECT result FROM once WHERE operation = ?', operation);
    return stored === undefined ? undefined : (JSON.parse(stored) as Result);
  }

  /** Does the work and stores its result in one transaction, unless the operation was done before. */
  run<Result>(operation: string, work: () => Result): Result {
    const earlier = this.resultOf<Result>(operation);
    if (earlier !== undefined) return earlier;
    return this.#db.transaction(() => {
      const result = work();
      this.#db.run('INSERT INTO once VALUES (?, ?, ?)', operation, JSON.stringify(result ?? null), Date.now());
      this.#jobs.add('forget-operations', '', { at: Date.now() + RETENTION_MS });
      return result;
    });
  }
}
