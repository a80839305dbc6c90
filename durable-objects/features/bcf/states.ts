import { fitsBytes, formatBytes, LIMITS } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import { emptyExtras, type TopicExtras, type TopicField, type TopicPin } from '../../../formats/bcf/topic.ts';
import type { Database } from '../../platform/database.ts';
import type { IssueStore } from '../issues/issue-store.ts';

/** Describes the file from which an issue took some fields. */
export interface ImportedChange {
  date: string;
  author?: string;
  /** The file also brought this comment, so any file that has it has seen the change. */
  comment?: string;
}

/** BCF keeps this beside each issue. It is stored as JSON. */
export interface TopicState {
  extras: TopicExtras;
  /** The extras were last changed through the API at this time. */
  extrasChangedAt?: string;
  /** An import or the API last changed anything at this time, which clients see when they ask what is new. */
  touchedAt?: string;
  /** This is the latest ModifiedDate among the files that have been imported. */
  fileDate?: string;
  /** This is the ModifiedAuthor of that file. */
  fileAuthor?: string;
  /** Lists the fingerprints of the topics that have been imported. */
  importedFiles?: string[];
  /** Lists the fingerprints of the fields' values that those had, whether or not the issue took them. */
  fileValues?: string[];
  /** Lists the fingerprints of the extras that were replaced or removed. */
  formerExtras?: string[];
  /** Lists when each version of the issue was first exported or read through the BCF API, and its `updatedBy` then. */
  exports?: { version: number; at: string; author: string }[];
  /** Holds the file behind each version that an import has made. The version 0 is a new issue. */
  importedChanges?: Record<number, ImportedChange>;
  /** Earlier releases noted, for each field that an import had changed, the length of the history afterwards. */
  importedAt?: Partial<Record<TopicField, number>>;
  /** Lists the viewpoints that imports have added. One that is no longer there was deleted on purpose. */
  importedViewpoints?: string[];
  /** Lists the viewpoints that have been exported. One that is no longer there was deleted, or made of a pin. */
  exportedViewpoints?: string[];
  /** A pin from a file that no model had a place for is kept here for the next export. */
  unplacedPin?: TopicPin;
}

/** A state is one row, so its lists keep only this many of their latest items. */
const MAX_REMEMBERED = 2000;

export const remember = (earlier: string[] | undefined, added: string[]): string[] =>
  [...new Set([...(earlier ?? []), ...added])].slice(-MAX_REMEMBERED);

export const extrasFit = (extras: TopicExtras): boolean => fitsBytes(JSON.stringify(extras), LIMITS.recordBytes);

export const latestTime = (...times: (string | undefined)[]): string =>
  times.reduce<string>((last, time) => (time && time > last ? time : last), '');

interface Dependencies {
  db: Database;
  issues: IssueStore;
}

/** Stores what BCF keeps beside each issue. */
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

  /** Notes that another tool gets the issue as it is now. Returns the time at which one first did. */
  recordExport({ id, version, updatedBy: author }: IssueRecord, state: TopicState): string {
    const { exports = [], touchedAt = '' } = state;
    const last = exports.at(-1);
    if (last?.version === version && last.at > touchedAt) return last.at;
    const at = new Date().toISOString();
    this.change(id, { exports: [...exports, { version, at, author }].slice(-MAX_REMEMBERED) });
    return at;
  }

  recordExportedViewpoints(issue: string, viewpoints: { id: string }[]): void {
    const ids = viewpoints.map(({ id }) => id);
    if (ids.length) this.change(issue, { exportedViewpoints: remember(this.get(issue).exportedViewpoints, ids) });
  }

  /** Returns the time up to which the issue may have had exports that its state does not list, or empty text. */
  unlistedExportsUntil(issue: IssueRecord, { exports = [], importedChanges }: TopicState): string {
    if (exports.length === MAX_REMEMBERED) return exports[0]?.at as string;
    // Earlier releases kept only the time of the whole project's last export.
    const last = this.#db.value<string>('SELECT at FROM bcf_last_export') ?? '';
    const isNewer = issue.external ? importedChanges?.[0] : issue.createdAt > last;
    return isNewer ? '' : last;
  }
}
