import { Problem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { CheckRun, RaisedIssues, RequirementsFile } from '../../../core/schemas/checks.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import {
  type CheckRunWithIssues,
  noRequirements,
  type PlannedIssues,
  type ProjectChecksApi,
  type StoredCheckIssues,
} from '../../contracts/checks.ts';
import { fileKey } from '../../contracts/files.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import { fromR2 } from '../../platform/r2.ts';
import type { Room } from '../../sync/room.ts';
import type { IssuePins } from '../issues/issue-pins.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';
import { CheckIssueReconciler } from './check-issue-reconciler.ts';
import { CheckIssueStore } from './check-issue-store.ts';
import { CheckRunStore } from './check-run-store.ts';
import { CheckRunner } from './check-runner.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  models: ModelStore;
  issues: IssueStore;
  pins: IssuePins;
}

export class ProjectChecks implements ProjectChecksApi {
  readonly #deps: Pick<Dependencies, 'db' | 'jobs' | 'idempotency' | 'models'>;
  readonly #runs: CheckRunStore;
  readonly #raised: CheckIssueStore;
  readonly #reconciler: CheckIssueReconciler;

  constructor(deps: Dependencies) {
    const { db, jobs, env, address, idempotency, room, events, models, issues, pins } = deps;
    this.#deps = { db, jobs, idempotency, models };
    this.#runs = new CheckRunStore(db);
    this.#raised = new CheckIssueStore({ db, models, issues });
    this.#reconciler = new CheckIssueReconciler({ idempotency, room, store: this.#raised, issues, pins });
    db.migrate('requirements', { archive: ['requirements'] }, [
      'CREATE TABLE requirements (id INTEGER PRIMARY KEY, json TEXT NOT NULL)',
    ]);

    const runner = new CheckRunner({
      jobs,
      env,
      address,
      runs: this.#runs,
      raised: this.#raised,
      reconciler: this.#reconciler,
    });
    jobs.handle('run-checks', async ({ failures }) =>
      (await runner.runNext(this.#findRequirements(), failures)) ? { againAt: Date.now() } : undefined,
    );
    jobs.handle('drop-requirements', async ({ key }) => {
      if (this.#findRequirements()?.id !== key)
        await fromR2(env.FILES.delete(fileKey('requirements', { ...address, id: key })));
    });
    jobs.handle('drop-check-report', async ({ key: model }) => {
      if (!this.#runs.find(model)) await fromR2(env.FILES.delete(fileKey('checkReport', { ...address, model })));
    });
    events.listen((event) => {
      if (event.type === 'revision.ready' && event.data.revision.current && this.#findRequirements())
        this.#queueRun(event.data.model);
    });
    models.onRemoval((model) => this.#runs.remove(model));
    // A check leaves an issue in the trash as it is, so a restored one may be out of date.
    issues.onRestore((issue) => {
      const model = this.#raised.find(issue)?.model;
      if (model && models.find(model) && this.#findRequirements()?.issues) this.#queueRun(model);
    });
    // A run cannot raise issues in a trashed model, so one that waits is made again after the restore.
    models.onTrash((model) => {
      if (this.#runs.find(model)?.status === 'running') this.#runs.remove(model);
    });
    models.onRestore((model) => {
      if (this.#findRequirements() && models.get(model).revision && !this.#runs.find(model)) this.#queueRun(model);
    });
  }

  requirements(): RequirementsFile {
    const file = this.#findRequirements();
    if (!file) throw noRequirements();
    return file;
  }

  setRequirements(file: RequirementsFile): RequirementsFile {
    const { db, models } = this.#deps;
    db.transaction(() => {
      this.#dropRequirements();
      db.run('INSERT INTO requirements VALUES (1, ?)', JSON.stringify(file));
      for (const model of models.ids({ withTrashed: true }))
        if (models.isTrashed(model)) this.#runs.remove(model);
        else if (models.get(model).revision) this.#queueRun(model);
    });
    return file;
  }

  removeRequirements(): void {
    const { db, jobs, models } = this.#deps;
    this.requirements();
    db.transaction(() => {
      this.#dropRequirements();
      for (const model of models.ids({ withTrashed: true })) {
        if (this.#runs.find(model)) jobs.add('drop-check-report', model);
        this.#runs.remove(model);
      }
    });
  }

  rerun(model: string, operation: string): CheckRun {
    const { idempotency, models } = this.#deps;
    this.requirements();
    if (!models.get(model).revision)
      throw new Problem(409, 'no-revision', 'The model has no revision to check. Upload an IFC file first.');
    return idempotency.run(`check ${operation}`, () => this.#queueRun(model));
  }

  results(query: PageQuery): Page<CheckRun> {
    const { items, next } = this.#runs.page(query);
    return { items: items.filter(({ model }) => this.#deps.models.find(model)), next };
  }

  latest(model: string): CheckRunWithIssues {
    this.#deps.models.get(model);
    this.requirements();
    const run = this.#runs.find(model);
    if (!run) throw new Problem(404, 'not-found', 'The model has not been checked yet. Upload an IFC file first.');
    return run;
  }

  raisedIssues(model: string): StoredCheckIssues {
    return this.#raised.tracked(model);
  }

  raiseIssues(
    model: string,
    planned: PlannedIssues,
    { by, operation }: { by: string; operation: string },
  ): Promise<RaisedIssues | undefined> {
    return this.#reconciler.raise(model, planned, { id: by }, operation);
  }

  /** Starts the runs that were waiting when an archive was made. */
  resumeAfterImport(): void {
    this.#deps.jobs.add('run-checks');
  }

  #queueRun(model: string): CheckRun {
    this.#deps.jobs.add('run-checks');
    return this.#runs.request(model, this.#deps.models.get(model).revision);
  }

  #findRequirements(): RequirementsFile | undefined {
    const json = this.#deps.db.value<string>('SELECT json FROM requirements');
    return json ? JSON.parse(json) : undefined;
  }

  #dropRequirements(): void {
    const old = this.#findRequirements();
    if (old) this.#deps.jobs.add('drop-requirements', old.id);
    this.#deps.db.run('DELETE FROM requirements');
  }
}
