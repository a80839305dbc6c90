import { notFound, Problem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Project } from '../../../core/schemas/access.ts';
import type { Import } from '../../../core/schemas/archive.ts';
import { DAY } from '../../../core/time.ts';
import { ZipError } from '../../../formats/zip/error.ts';
import type { ProjectArchiveApi } from '../../contracts/archive.ts';
import { importPrefix, projectPrefix } from '../../contracts/files.ts';
import type { ProjectDetailsApi } from '../../contracts/projects.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { deletePrefix } from '../../platform/r2.ts';
import { TableTransfer } from '../../platform/table-transfer.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';
import { importSteps } from './import-steps.ts';
import { openUploadedArchive } from './uploaded-parts.ts';

const ABANDONED_AFTER_MS = DAY;
const POLL_INTERVAL_MS = 200;

interface ImportState extends Omit<Import, 'id'> {
  /** This is the index of the next step to run. */
  step: number;
}

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  details: ProjectDetailsApi;
  models: ModelStore;
  issues: IssueStore;
  comments: CommentStore;
  /** Runs when everything is in, for features whose jobs were waiting when the archive was made. */
  afterImport: () => void;
}

/** An imported project gets its name in the last step, so nobody can see it until it is whole. */
export class ProjectArchive implements ProjectArchiveApi {
  readonly #deps: Dependencies;
  readonly #tables: TableTransfer;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    this.#tables = new TableTransfer({ db: deps.db, jobs: deps.jobs });
    deps.db.migrate('import', { archive: false }, ['CREATE TABLE import (id INTEGER PRIMARY KEY, json TEXT NOT NULL)']);
    deps.jobs.handle('import', () => this.#advance());
    deps.jobs.handle('abandon-import', () => deps.details.remove());
  }

  snapshot(transferId: string): { project: Project; models: string[]; pieces: number } {
    const { details, models } = this.#deps;
    return {
      project: details.get(),
      models: models.ids({ withTrashed: true }),
      pieces: this.#tables.snapshot(transferId),
    };
  }

  piece(transferId: string, number: number): Uint8Array {
    return this.#tables.piece(transferId, number);
  }

  release(transferId: string): void {
    this.#tables.release(transferId);
  }

  beginImport(): Import {
    if (!this.#state()) this.#setState({ status: 'receiving', step: 0 });
    return this.importStatus();
  }

  importStatus(): Import {
    const state = this.#state();
    const id = this.#deps.address.project;
    if (!state) throw notFound('import', id);
    return { id, status: state.status, error: state.error };
  }

  async completeImport(): Promise<Import> {
    const { env, address } = this.#deps;
    if (this.importStatus().status === 'receiving') await openUploadedArchive(env.FILES, address);
    if (this.importStatus().status === 'receiving') this.#setState({ status: 'importing', step: 0 });
    return this.importStatus();
  }

  #state(): ImportState | undefined {
    const json = this.#deps.db.value<string>('SELECT json FROM import');
    return json ? JSON.parse(json) : undefined;
  }

  /** Stores the import's state, and schedules the jobs that this state needs. */
  #setState(state: ImportState): void {
    const { db, jobs } = this.#deps;
    db.transaction(() => {
      db.run('INSERT OR REPLACE INTO import VALUES (1, ?)', JSON.stringify(state));
      jobs.cancel('abandon-import');
      if (state.status === 'receiving' || state.status === 'failed')
        jobs.add('abandon-import', '', { at: Date.now() + ABANDONED_AFTER_MS });
      if (state.status !== 'receiving') jobs.add('import');
    });
  }

  /** Runs one step for each alarm. After the last, it deletes the uploaded parts, or all files if the import failed. */
  async #advance(): Promise<{ againAt: number } | undefined> {
    const { env, address, room, details, models, issues, comments, afterImport } = this.#deps;
    const { status, step } = this.#state() as ImportState;
    if (status === 'failed') await models.removeAll();
    if (status !== 'importing')
      return void (await deletePrefix(env.FILES, (status === 'failed' ? projectPrefix : importPrefix)(address)));
    try {
      const steps = await importSteps({
        env,
        address,
        room,
        details,
        models,
        issues,
        comments,
        tables: this.#tables,
      });
      const run = steps[step];
      if ((await run?.()) === 'waiting') return { againAt: Date.now() + POLL_INTERVAL_MS };
      if (!run) afterImport();
      this.#setState({ status: run ? 'importing' : 'ready', step: step + 1 });
    } catch (error) {
      const isFinal = error instanceof ZipError || (error instanceof Problem && error.status < 500);
      if (!isFinal) throw error;
      this.#setState({
        status: 'failed',
        step,
        error: { code: error instanceof Problem ? error.code : 'damaged-archive', detail: error.message },
      });
    }
  }
}
