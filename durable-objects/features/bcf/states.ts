import { fitsBytes, formatBytes, LIMITS } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import { emptyExtras, type TopicExtras, type TopicField, type TopicPin } from '../../../formats/bcf/topic.ts';
import type { Database } from '../../platform/database.ts';
import type { IssueStore } from '../issues/issue-store.ts';

/** BCF keeps this beside each issue. It is stored as JSON. */
export interface TopicState {
  extras: TopicExtras;
  /** The extras were last changed through the API at this time. */
  extrasChangedAt?: string;
  /** An import or the API last changed anything at this time, which clients see when they ask what is new. */
  touchedAt?: string;
  /** This is the latest ModifiedDate among the files that have been imported. */
  fileDate?: string;
  /** Holds, for each field that an import has changed, the length of the issue's history afterwards. */
  importedAt?: Partial<Record<TopicField, number>>;
  /** Lists the viewpoints that imports have added. One that is no longer there was deleted on purpose. */
  importedViewpoints?: string[];
  /** A pin from a file that no model had a place for is kept here for the next export. */
  unplacedPin?: TopicPin;
}

export const extrasFit = (extras: TopicExtras): boolean => fitsBytes(JSON.stringify(extras), LIMITS.recordBytes);

export const latestTime = (...times: (string | undefined)[]): string =>
  times.reduce<string>((last, time) => (time && time > last ? time : last), '');

interface Dependencies {
  db: Database;
  issues: IssueStore;
}

/** Stores what BCF keeps beside each issue, and the time of the project's last export. */
export class TopicStates {
  readonly #db: Database;

  constructor({ db, issues }: Dependencies) {
    this.#db = db;
    db.migrate('bcf-topics', { archive: ['bcf_topics', 'bcf_last_export'] }, [
      `CREATE TABLE bcf_topics (issue TEXT PRIMARY KEY, json TEXT NOT NULL) WITHOUT ROWID;
      CREATE TABLE bcf_last_export (id INTEGER PRIMARY KEY, at TEXT NOT NULL)`,
    ]);
    issues.onRemoval((issue) => db.run('DELETE FROM bcf_topics WHERE issue = ?', issue));
  }

  get(issue: string): TopicState {
    const json = this.#db.value<string>('SELECT json FROM bcf_topics WHERE issue = ?', issue);
    return json ? JSON.parse(json) : { extras: emptyExtras() };
  }

  change(issue: string, changes: Partial<TopicState>): void {
    if (changes.extras && !extrasFit(changes.extras))
      throw tooLarge(
        `A topic's files, links, documents and related topics may be at most ${formatBytes(LIMITS.recordBytes)} together.`,
      );
    const json = JSON.stringify({ ...this.get(issue), ...changes });
    this.#db.run(
      'INSERT INTO bcf_topics VALUES (?1, ?2) ON CONFLICT DO UPDATE SET json = ?2 WHERE json != ?2',
      issue,
      json,
    );
  }

  /** Returns the time of the last export, or empty text if there was none. No file can know of a later change. */
  lastExportAt(): string {
    return this.#db.value<string>('SELECT at FROM bcf_last_export') ?? '';
  }

  recordExport(at: string): void {
    this.#db.run('INSERT OR REPLACE INTO bcf_last_export VALUES (1, ?)', at);
  }
}
