import { fingerprint } from '../../../core/fingerprint.ts';
import { MAX_LISTED_PER_GROUP, MAX_OBJECTS_PER_CHECK } from '../../../formats/ids/issue-tally.ts';
import { objectsListedIn } from '../../../formats/ids/issues.ts';
import type { StoredCheckIssues } from '../../contracts/checks.ts';
import type { Database } from '../../platform/database.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';

/** Issues of many IDS files add up, so one check is given at most this many of their objects. */
const MAX_TRACKED_OBJECTS = 2 * MAX_OBJECTS_PER_CHECK;

/** An issue is `unknown` if nothing failed for it, but the check could not see it pass either. */
export const LAST_SEEN = { passing: 0, failing: 1, unknown: 2 };

/** Holds what an issue was about when it last failed. */
export interface CheckIssueSubject {
  rule: string[];
  /** The place and the objects have these ids in the revision with this number. */
  revision: number;
  objects: string[];
  failedInAll: number;
}

export interface CheckIssueRow {
  issue: string;
  model: string;
  specification: string;
  /** This is the id of the space or storey when the row was last written, or '' for neither. */
  place: string;
  /** This fingerprint of the description that was last written tells whether someone has changed it. */
  wording: string;
  /** This is one of `LAST_SEEN`. */
  failing: number;
}

const COLUMNS = 'issue, model, specification, place, wording, failing';

interface Dependencies {
  db: Database;
  models: ModelStore;
  issues: IssueStore;
}

/** Remembers what each issue that a check raised is about. An issue in the trash keeps its row. */
export class CheckIssueStore {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, issues, models } = deps;
    db.migrate('check-issues', { archive: ['check_issues'] }, [
      `CREATE TABLE check_issues (issue TEXT PRIMARY KEY, model TEXT NOT NULL, specification TEXT NOT NULL,
        place TEXT NOT NULL, wording TEXT NOT NULL, failing INTEGER NOT NULL) WITHOUT ROWID`,
      'ALTER TABLE check_issues ADD COLUMN subject TEXT',
    ]);
    issues.onRemoval((issue) => db.run('DELETE FROM check_issues WHERE issue = ?', issue));
    models.onRemoval((model) => db.run('DELETE FROM check_issues WHERE model = ?', model));
  }

  find(issue: string): CheckIssueRow | undefined {
    return this.#deps.db.first(`SELECT ${COLUMNS} FROM check_issues WHERE issue = ?`, issue);
  }

  save({ issue, model, specification, place, wording, failing }: CheckIssueRow, subject: CheckIssueSubject): void {
    const values = [issue, model, specification, place, wording, failing, JSON.stringify(subject)];
    this.#deps.db.run('INSERT OR REPLACE INTO check_issues VALUES (?, ?, ?, ?, ?, ?, ?)', ...values);
  }

  setLastSeen(issue: string, state: keyof typeof LAST_SEEN): void {
    this.#deps.db.run('UPDATE check_issues SET failing = ? WHERE issue = ?', LAST_SEEN[state], issue);
  }

  /** The version changes with the model's revision, and whenever another check changes one of its issues. */
  versionOf(model: string): string {
    return fingerprint([this.#deps.models.get(model).revision, this.#rowsOf(model)]);
  }

  tracked(model: string): StoredCheckIssues {
    const numbers = new Map<string, number>();
    let room = MAX_TRACKED_OBJECTS;
    const issues = this.#rowsOf(model).map(({ issue: id, specification: key, place }) => {
      const record = this.#deps.issues.find(id) ?? this.#deps.issues.findTrashed(id);
      numbers.set(id, record?.number ?? 0);
      const json = this.#deps.db.value<string | null>('SELECT subject FROM check_issues WHERE issue = ?', id);
      // An issue from before subjects were stored names its first objects in its description.
      const { objects, failedInAll, ...subject } = json
        ? (JSON.parse(json) as CheckIssueSubject)
        : {
            rule: null,
            revision: 0,
            objects: [...new Set(objectsListedIn(record?.description ?? ''))],
            failedInAll: 0,
          };
      const kept = objects.slice(0, Math.max(room, MAX_LISTED_PER_GROUP));
      room -= kept.length;
      return {
        ...subject,
        id,
        key,
        place,
        isInSpace: Boolean(record?.pin?.space),
        isPlaceGone: Boolean(record?.pin?.orphaned),
        objects: kept,
        failedInAll: failedInAll || (kept.length < objects.length ? objects.length : 0),
      };
    });
    // A reply lists the oldest issue first.
    issues.sort((a, b) => (numbers.get(a.id) as number) - (numbers.get(b.id) as number));
    return { version: this.versionOf(model), issues };
  }

  #rowsOf(model: string): CheckIssueRow[] {
    return this.#deps.db.all(`SELECT ${COLUMNS} FROM check_issues WHERE model = ? ORDER BY issue`, model);
  }
}
