import { MAX_PAGE_LENGTH } from '../../../core/paging.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { Database } from '../../platform/database.ts';
import { type JsonRow, sqlPage } from '../../platform/sql-paging.ts';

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

  remove(issue: string): void {
    this.#db.run('DELETE FROM issue_history WHERE issue = ?', issue);
  }
}
