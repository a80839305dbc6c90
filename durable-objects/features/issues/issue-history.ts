import { fitsBytes, LIMITS } from '../../../core/limits.ts';
import { MAX_PAGE_LENGTH } from '../../../core/paging.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { Actor } from '../../contracts/issues.ts';
import type { Database } from '../../platform/database.ts';
import { allRowsAfter, type JsonRow, type SqlList, sqlPage } from '../../platform/sql-paging.ts';

/** Gives the fields of a history entry that say who acted. */
export const authorOf = ({ id, external, origin }: Actor): Pick<IssueEvent, 'by' | 'external' | 'imported'> => ({
  by: id,
  ...(external ? { external } : origin && { imported: true }),
});

/** A row holds 2 MB, which the old and the new `objects` can all but fill. */
const MAX_ENTRY_BYTES = 2 * LIMITS.issueObjectsBytes;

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
    const { objects, ...others } = event.changes;
    const isTooLarge = objects && Object.keys(others).length && !fitsBytes(JSON.stringify(event), MAX_ENTRY_BYTES);
    for (const changes of isTooLarge ? [others, { objects }] : [event.changes])
      this.#db.run(
        'INSERT INTO issue_history (issue, json) VALUES (?, ?)',
        issue,
        JSON.stringify({ ...event, changes }),
      );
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

  /** Yields an issue's whole history, and holds only one entry in memory at once, since each can fill a row. */
  *each(issue: string, { newestFirst = false } = {}): Generator<IssueEvent> {
    const list: SqlList<{ seq: number }> = {
      table: 'issue_history',
      columns: 'seq',
      where: [['issue = ?', issue]],
      key: 'seq',
      descending: newestFirst,
    };
    for (const { seq } of allRowsAfter(this.#db, list, undefined)) {
      const json = this.#db.value<string>('SELECT json FROM issue_history WHERE seq = ?', seq);
      if (json) yield JSON.parse(json);
    }
  }

  remove(issue: string): void {
    this.#db.run('DELETE FROM issue_history WHERE issue = ?', issue);
  }
}
