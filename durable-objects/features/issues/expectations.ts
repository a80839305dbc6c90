import { batchesOf } from '../../../core/collections.ts';
import { fingerprint } from '../../../core/fingerprint.ts';
import { isDone } from '../../../core/issues.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Expectation, IssueRecord } from '../../../core/schemas/issues.ts';
import { modelAt } from '../../contracts/addresses.ts';
import { type CheckedExpectation, SERVER_ACTOR } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import type { Room } from '../../sync/room.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { IssueStore } from './issue-store.ts';

const ISSUES_PER_BATCH = 200;

type IssueWithExpectation = IssueRecord & { expects: Expectation };

const expectsValueIn = (issue: IssueRecord | undefined, model: string): issue is IssueWithExpectation =>
  Boolean(issue?.expects) && (issue?.pin?.model ?? model) === model;

/** The fingerprint leaves out the object, since its id may change. */
const expectationFingerprint = ({ set, name, value }: Expectation): string => fingerprint([set, name, value]);

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  issues: IssueStore;
  models: ModelStore;
}

/** Resolves an issue when a file first has the value that it expects, and reopens it when a later one loses it. */
export class Expectations {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs, events, issues } = deps;
    // `wish` holds the fingerprint of the expectation that the model's file has met.
    db.migrate('met-expectations', { archive: ['met_expectations'] }, [
      'CREATE TABLE met_expectations (issue TEXT PRIMARY KEY, model TEXT NOT NULL, wish TEXT NOT NULL) WITHOUT ROWID',
    ]);
    issues.onRemoval((issue) => this.#clearMet(issue));
    // An issue raised offline may arrive after the revision that meets it.
    events.listen(({ type, data }) => {
      const isNew =
        type === 'issue.created' || (type === 'issue.updated' && data.changes.expects && data.by !== SERVER_ACTOR.id);
      if (isNew && data.issue.expects) jobs.add('check-expectation', data.issue.id);
    });
    jobs.handle('check-expectation', ({ key }) => this.#checkIssue(key));
    issues.afterRestore((issue) => this.#checkIssue(issue));
  }

  /**
   * Checks the expectations after a model's new revision. An issue without a pin is checked against every model that
   * has its object.
   */
  async checkRevision(model: string): Promise<void> {
    const ids = this.#deps.issues
      .each()
      .filter((issue) => expectsValueIn(issue, model))
      .map(({ id }) => id);
    for (const batch of batchesOf([...ids], ISSUES_PER_BATCH)) await this.#check(model, batch);
  }

  async #checkIssue(id: string): Promise<void> {
    const { issues, models } = this.#deps;
    const issue = issues.find(id);
    for (const model of models.ids())
      if (expectsValueIn(issue, model) && models.find(model)?.revision) await this.#check(model, [id]);
  }

  #check(model: string, ids: string[]): Promise<void> {
    const { room, env, address } = this.#deps;
    return room.exclusive(async () => {
      const issues = ids.map((id) => this.#deps.issues.find(id)).filter((issue) => expectsValueIn(issue, model));
      const checked = await modelAt(env, { ...address, model }).pins.checkExpectations(
        issues.map(({ expects }) => expects),
      );
      room.document.write(() => {
        for (const [i, { id }] of issues.entries()) {
          const issue = this.#deps.issues.find(id);
          if (expectsValueIn(issue, model)) this.#applyResult(issue, model, checked[i] as CheckedExpectation);
        }
      });
    });
  }

  #applyResult(
    { id, status, expects }: IssueWithExpectation,
    model: string,
    { object, met }: CheckedExpectation,
  ): void {
    const { db, issues } = this.#deps;
    const row = [id, model, expectationFingerprint(expects)];
    const wasMet =
      db.value('SELECT 1 FROM met_expectations WHERE issue = ? AND model = ? AND wish = ?', ...row) !== undefined;
    if (met && !wasMet) db.run('INSERT OR REPLACE INTO met_expectations VALUES (?, ?, ?)', ...row);
    if (wasMet && !met) this.#clearMet(id);
    // Only a change in the file moves the status, so what people decide in between stands.
    const changesStatus = met !== wasMet && met !== isDone(status);
    issues.change(
      id,
      {
        expects: { ...expects, object: object ?? expects.object },
        ...(changesStatus && { status: met ? 'resolved' : 'open' }),
      },
      SERVER_ACTOR,
    );
  }

  #clearMet(issue: string): void {
    this.#deps.db.run('DELETE FROM met_expectations WHERE issue = ?', issue);
  }
}
