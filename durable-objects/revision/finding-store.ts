import { cursorPosition, toPage } from '../../core/paging.ts';
import type { Page } from '../../core/schemas/common.ts';
import type { Finding } from '../../core/schemas/objects.ts';
import type { Database } from '../platform/database.ts';
import type { FindingQuery } from './contract.ts';

/** Those that other services add come after the reader's. */
const FIRST_ADDED = 2 ** 40;

export class FindingStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('findings', [
      `CREATE TABLE findings (number INTEGER PRIMARY KEY, code TEXT NOT NULL, object TEXT, detail TEXT NOT NULL);
       CREATE UNIQUE INDEX added_findings ON findings (code, coalesce(object, ''), detail) WHERE number >= ${FIRST_ADDED}`,
    ]);
  }

  put(number: number, { code, object, detail }: Finding): void {
    this.#db.run('INSERT OR REPLACE INTO findings VALUES (?, ?, ?, ?)', number, code, object, detail);
  }

  add({ code, object, detail }: Finding): void {
    const number = `(SELECT max(${FIRST_ADDED}, coalesce(max(number), 0) + 1) FROM findings)`;
    this.#db.run(`INSERT OR IGNORE INTO findings VALUES (${number}, ?, ?, ?)`, code, object, detail);
  }

  page({ code, object, ...query }: FindingQuery): Page<Finding> {
    const rows = this.#db.all<Finding & { number: number }>(
      `SELECT * FROM findings WHERE number > ?1 AND (?2 IS NULL OR code = ?2) AND (?3 IS NULL OR object = ?3)
        ORDER BY number LIMIT ?4`,
      cursorPosition(query),
      code,
      object,
      query.limit + 1,
    );
    return toPage(
      rows,
      query.limit,
      ({ number }) => number,
      ({ number: _, ...finding }) => finding,
    );
  }
}
