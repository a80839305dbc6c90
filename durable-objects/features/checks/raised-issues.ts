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
import type { Once } from '../../platform/once.ts';
import type { Room } from '../../sync/room.ts';
import type { IssuePins } from '../issues/issue-pins.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';

interface Row {
  issue: string;
  specification: string;
  /** The id of its space or storey when it was last written; '' for neither. */
  place: string;
  /** A fingerprint of the description that was last written, to tell whether someone has changed it. */
  wording: string;
  failing: number;
}

interface Known extends Row {
  record: IssueRecord;
}

interface Round {
  model: string;
  actor: Actor;
  pins: Map<IssueDraft, ResolvedPin>;
  result: RaisedIssues;
}

const placeOf = (located: Pick<NewPin, 'storey' | 'space'> | null): string => located?.space ?? located?.storey ?? '';

interface Dependencies {
  db: Database;
  once: Once;
  room: Room<ProjectMaps>;
  models: ModelStore;
  issues: IssueStore;
  pins: IssuePins;
}

/** Keeps one issue for each specification and place that fails in a model. */
export class RaisedIssueBook {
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

  /** All or nothing, and only once for one operation. */
  async raise(model: string, plan: IssuePlan, actor: Actor, operation: string): Promise<RaisedIssues> {
    const { room, db, once } = this.#deps;
    if (!plan)
      throw tooLarge(
        `The failures would make more than ${formatCount(MAX_FAILURE_GROUPS)} issues. Group them by storey, or take one specification at a time.`,
      );
    return room.exclusive(async () => {
      const pins = await this.#pinsFor(model, plan);
      const round: Round = { model, actor, pins, result: { created: [], updated: [], resolved: [], unchanged: [] } };
      return room.document.write(() =>
        once.run(`raised ${operation}`, () => {
          const rows = groupBy(
            db.all<Row>('SELECT * FROM check_issues WHERE model = ?', model),
            (row) => row.specification,
          );
          for (const one of plan) this.#reconcile(one, rows.get(one.key) ?? [], round);
          return round.result;
        }),
      );
    });
  }

  async #pinsFor(model: string, specifications: SpecificationDrafts[]): Promise<Round['pins']> {
    const drafts = specifications.flatMap((one) => one.drafts);
    const wanted = new Map(drafts.map(({ storey, space }) => [placeOf({ storey, space }), { model, storey, space }]));
    const outcomes = await this.#deps.pins.resolve([...wanted.values()]);
    return new Map(
      drafts.map((draft) => {
        const outcome = outcomes.get(wanted.get(placeOf(draft)) as NewPin) as ResolvedPin | Problem;
        if (outcome instanceof Problem) throw outcome;
        return [draft, outcome];
      }),
    );
  }

  #reconcile(specification: SpecificationDrafts, rows: Row[], round: Round): void {
    const left = new Set(rows.map((row): Known => ({ ...row, record: this.#deps.issues.get(row.issue) })));
    const take = (isMatch: (known: Known) => boolean): Known | undefined => {
      const known = left.values().find(isMatch);
      if (known) left.delete(known);
      return known;
    };
    const inPlace = specification.drafts.map((draft) => take(({ place }) => place === placeOf(draft)));
    for (const [index, draft] of specification.drafts.entries()) {
      // A space or storey may have got a new GlobalId, which the issue's pin has followed.
      const known = inPlace[index] ?? take(({ record }) => placeOf(record.pin) === placeOf(draft));
      const issue = known ? this.#update(known, draft, round) : this.#create(specification.name, draft, round);
      this.#deps.db.run(
        'INSERT OR REPLACE INTO check_issues VALUES (?, ?, ?, ?, ?, 1)',
        issue,
        round.model,
        specification.key,
        placeOf(draft),
        fingerprint(draft.description),
      );
    }
    for (const known of left) if (known.failing) this.#resolve(known, round);
  }

  #create(name: string, draft: IssueDraft, { pins, actor, result }: Round): string {
    const { pin, place } = pins.get(draft) as ResolvedPin;
    const where = place.space ?? place.storey;
    const title = (name.trim() || 'Unnamed specification') + (where ? ` (${where.slice(0, 255).toWellFormed()})` : '');
    const fields = { title, description: draft.description, labels: ['IDS'], pin, place };
    const { id } = this.#deps.issues.add(crypto.randomUUID(), fields, actor);
    result.created.push(id);
    return id;
  }

  /** To close an issue while it fails is to waive it. A description that someone has changed is theirs. */
  #update({ record, wording, failing }: Known, { description }: IssueDraft, { actor, result }: Round): string {
    const reopens = failing ? record.status === 'resolved' : isDone(record.status);
    const rewords = fingerprint(record.description) === wording && record.description !== description;
    this.#deps.issues.change(record.id, { ...(reopens && { status: 'open' }), ...(rewords && { description }) }, actor);
    result[reopens || rewords ? 'updated' : 'unchanged'].push(record.id);
    return record.id;
  }

  #resolve({ record }: Known, { actor, result }: Round): void {
    this.#deps.db.run('UPDATE check_issues SET failing = 0 WHERE issue = ?', record.id);
    if (isDone(record.status)) return;
    this.#deps.issues.change(record.id, { status: 'resolved' }, actor);
    result.resolved.push(record.id);
  }
}
