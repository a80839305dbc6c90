import { groupBy } from '../../../core/collections.ts';
import { fingerprint } from '../../../core/fingerprint.ts';
import { isDone } from '../../../core/issues.ts';
import { formatCount } from '../../../core/limits.ts';
import { Problem, tooLarge } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { RaisedIssues } from '../../../core/schemas/checks.ts';
import type { IssueRecord, NewPin } from '../../../core/schemas/issues.ts';
import type { IssueDraft, IssuePlan, SpecificationDrafts } from '../../../formats/ids/issues.ts';
import { MAX_FAILURE_GROUPS } from '../../../formats/ids/progress.ts';
import type { Actor, ResolvedPin } from '../../contracts/issues.ts';
import type { Database } from '../../platform/database.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Room } from '../../sync/room.ts';
import type { IssuePins } from '../issues/issue-pins.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';

/** An issue's title holds at most this much of the name of its space or storey. */
const MAX_PLACE_NAME_LENGTH = 255;

interface CheckIssueRow {
  issue: string;
  specification: string;
  /** This is the id of the space or storey when the row was last written, or '' for neither. */
  place: string;
  /** This fingerprint of the description that was last written tells whether someone has changed it. */
  wording: string;
  /** This is 1 if the place failed the last time that issues were raised. */
  failing: number;
}

interface CheckIssue extends CheckIssueRow {
  record: IssueRecord;
}

/** Holds what one call of `raise` works with, and collects its result. */
interface RaiseBatch {
  model: string;
  actor: Actor;
  pins: Map<IssueDraft, ResolvedPin>;
  result: RaisedIssues;
}

const placeIdOf = (located: Pick<NewPin, 'storey' | 'space'> | null): string => located?.space ?? located?.storey ?? '';

interface Dependencies {
  db: Database;
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
  models: ModelStore;
  issues: IssueStore;
  pins: IssuePins;
}

/** Keeps one issue for each specification and place that fails in a model. */
export class CheckIssueReconciler {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, issues, models } = deps;
    db.migrate('check-issues', { archive: ['check_issues'] }, [
      `CREATE TABLE check_issues (issue TEXT PRIMARY KEY, model TEXT NOT NULL, specification TEXT NOT NULL,
        place TEXT NOT NULL, wording TEXT NOT NULL, failing INTEGER NOT NULL) WITHOUT ROWID`,
    ]);
    issues.onRemoval((issue) => db.run('DELETE FROM check_issues WHERE issue = ?', issue));
    models.onRemoval((model) => db.run('DELETE FROM check_issues WHERE model = ?', model));
  }

  /** Creates, updates and resolves issues in one transaction, and only once for each operation. */
  async raise(model: string, plan: IssuePlan, actor: Actor, operation: string): Promise<RaisedIssues> {
    const { room, db, idempotency } = this.#deps;
    if (!plan)
      throw tooLarge(
        `The failures would make more than ${formatCount(MAX_FAILURE_GROUPS)} issues. Group them by storey, or take one specification at a time.`,
      );
    return room.exclusive(async () => {
      const pins = await this.#pinsFor(model, plan);
      const batch: RaiseBatch = {
        model,
        actor,
        pins,
        result: { created: [], updated: [], resolved: [], unchanged: [] },
      };
      return room.document.write(() =>
        idempotency.run(`raised ${operation}`, () => {
          const rows = groupBy(
            db.all<CheckIssueRow>('SELECT * FROM check_issues WHERE model = ?', model),
            (row) => row.specification,
          );
          for (const specification of plan) this.#reconcile(specification, rows.get(specification.key) ?? [], batch);
          return batch.result;
        }),
      );
    });
  }

  async #pinsFor(model: string, specifications: SpecificationDrafts[]): Promise<RaiseBatch['pins']> {
    const drafts = specifications.flatMap((specification) => specification.drafts);
    const wanted = new Map(drafts.map(({ storey, space }) => [placeIdOf({ storey, space }), { model, storey, space }]));
    const outcomes = await this.#deps.pins.resolve([...wanted.values()]);
    return new Map(
      drafts.map((draft) => {
        const outcome = outcomes.get(wanted.get(placeIdOf(draft)) as NewPin) as ResolvedPin | Problem;
        if (outcome instanceof Problem) throw outcome;
        return [draft, outcome];
      }),
    );
  }

  #reconcile(specification: SpecificationDrafts, rows: CheckIssueRow[], batch: RaiseBatch): void {
    const unmatched = new Set(rows.map((row): CheckIssue => ({ ...row, record: this.#deps.issues.get(row.issue) })));
    const takeMatch = (isMatch: (existing: CheckIssue) => boolean): CheckIssue | undefined => {
      const existing = unmatched.values().find(isMatch);
      if (existing) unmatched.delete(existing);
      return existing;
    };
    const inPlace = specification.drafts.map((draft) => takeMatch(({ place }) => place === placeIdOf(draft)));
    for (const [index, draft] of specification.drafts.entries()) {
      // A space or storey may have got a new GlobalId, which the issue's pin has followed.
      const existing = inPlace[index] ?? takeMatch(({ record }) => placeIdOf(record.pin) === placeIdOf(draft));
      const issue = existing ? this.#update(existing, draft, batch) : this.#create(specification.name, draft, batch);
      this.#deps.db.run(
        'INSERT OR REPLACE INTO check_issues VALUES (?, ?, ?, ?, ?, 1)',
        issue,
        batch.model,
        specification.key,
        placeIdOf(draft),
        fingerprint(draft.description),
      );
    }
    for (const existing of unmatched) if (existing.failing) this.#resolve(existing, batch);
  }

  #create(name: string, draft: IssueDraft, { pins, actor, result }: RaiseBatch): string {
    const { pin, place } = pins.get(draft) as ResolvedPin;
    const where = place.space ?? place.storey;
    const title =
      (name.trim() || 'Unnamed specification') +
      (where ? ` (${where.slice(0, MAX_PLACE_NAME_LENGTH).toWellFormed()})` : '');
    const fields = { title, description: draft.description, labels: ['IDS'], pin, place };
    const { id } = this.#deps.issues.add(crypto.randomUUID(), fields, actor);
    result.created.push(id);
    return id;
  }

  /**
   * Updates an issue whose place fails. One that was closed while it failed is waived, and stays closed. A description
   * that someone has changed is kept.
   */
  #update(
    { record, wording, failing }: CheckIssue,
    { description }: IssueDraft,
    { actor, result }: RaiseBatch,
  ): string {
    const reopens = failing ? record.status === 'resolved' : isDone(record.status);
    const rewords = fingerprint(record.description) === wording && record.description !== description;
    this.#deps.issues.change(record.id, { ...(reopens && { status: 'open' }), ...(rewords && { description }) }, actor);
    result[reopens || rewords ? 'updated' : 'unchanged'].push(record.id);
    return record.id;
  }

  #resolve({ record }: CheckIssue, { actor, result }: RaiseBatch): void {
    this.#deps.db.run('UPDATE check_issues SET failing = 0 WHERE issue = ?', record.id);
    if (isDone(record.status)) return;
    this.#deps.issues.change(record.id, { status: 'resolved' }, actor);
    result.resolved.push(record.id);
  }
}
