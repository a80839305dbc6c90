import type { Page } from '../../../core/schemas/common.ts';
import type { Finding } from '../../../core/schemas/objects.ts';
import type { FindingQuery, FindingWriter } from '../../contracts/findings.ts';
import type { Database } from '../../platform/database.ts';
import { sqlPage } from '../../platform/sql-paging.ts';

/** Findings that other features add are numbered from here, so that they come after the reader's. */
const FIRST_ADDED_NUMBER = 2 ** 40;

export class FindingStore implements FindingWriter {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('findings', { archive: false }, [
      `CREATE TABLE findings (number INTEGER PRIMARY KEY, code TEXT NOT NULL, object TEXT, detail TEXT NOT NULL);
       CREATE UNIQUE INDEX added_findings ON findings (code, coalesce(object, ''), detail) WHERE number >= ${FIRST_ADDED_NUMBER}`,
    ]);
  }

  put(number: number, { code, object, detail }: Finding): void {
    this.#db.run('INSERT OR REPLACE INTO findings VALUES (?, ?, ?, ?)', number, code, object, detail);
  }

  add({ code, object, detail }: Finding): void {
    const number = `(SELECT max(${FIRST_ADDED_NUMBER}, coalesce(max(number), 0) + 1) FROM findings)`;
    this.#db.run(`INSERT OR IGNORE INTO findings VALUES (${number}, ?, ?, ?)`, code, object, detail);
  }

  page({ code, object, ...query }: FindingQuery): Page<Finding> {
    return sqlPage(this.#db, query, {
      table: 'findings',
      where: [
        ['code = ?', code],
        ['object = ?', object],
      ],
      key: 'number',
      itemOf: ({ number: _, ...finding }: Finding & { number: number }): Finding => finding,
    });
  }
}
