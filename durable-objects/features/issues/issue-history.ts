import { MAX_PAGE_LENGTH } from '../../../core/paging.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { Actor } from '../../contracts/issues.ts';
import type { Database } from '../../platform/database.ts';
import { allRowsAfter, type JsonRow, type SqlList, sqlPage } from '../../platform/sql-paging.ts';

/** Gives the fields of a history entry that say who acted. */
export const authorOf = ({ id, external }: Actor): Pick<IssueEvent, 'by' | 'external'> => ({
  by: id,
  ...(external && { external }),
});

/** Records what happened to each issue, in the order in which the server accepted it. */
export class IssueHistory {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('issue-history', { archive: ['issue_history'] }, [
      `CREATE TABLE issue_history (seq INTEGER PRIMARY KEY, issue TEXT NOT NULL, json TEXT NOT NULL);
      CREATE INDEX history_by_issue ON issue_history (issue)`,
    ]);
  }

  add(issue: string, event: IssueEvent): void {
    this.#db.run('INSERT INTO issue_history (issue, json) VALUES (?, ?)', issue, JSON.stringify(event));
  }

  page(issue: string, query: PageQuery): Page<IssueEvent> {
    return sqlPage(this.#db, query, {
      table: 'issue_history',
      where: [['issue = ?', issue]],
      key: 'seq',
      maxLength: MAX_PAGE_LENGTH,
      itemOf: ({ json }: JsonRow): IssueEvent => JSON.parse(json),
    });
  }

  /** Yields an issue's whole history, and holds only a few entries in memory at once. */
  *each(issue: string, { newestFirst = false } = {}): Generator<IssueEvent> {
    const list: SqlList<JsonRow> = {
      table: 'issue_history',
      where: [['issue = ?', issue]],
      key: 'seq',
      descending: newestFirst,
    };
    for (const { json } of allRowsAfter(this.#db, list, undefined)) yield JSON.parse(json);
  }

  remove(issue: string): void {
    this.#db.run('DELETE FROM issue_history WHERE issue = ?', issue);
  }
}
