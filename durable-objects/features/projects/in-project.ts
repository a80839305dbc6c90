import { ignoreNotFound, notFound } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Project, User } from '../../../core/schemas/access.ts';
import type { TrashedProject } from '../../../core/schemas/trash.ts';
import { inTrash } from '../../../core/trash.ts';
import { directoryAt, modelAt } from '../../contracts/addresses.ts';
import { projectPrefix } from '../../contracts/files.ts';
import type { ProjectDetailsApi } from '../../contracts/projects.ts';
import { type ProjectTrashState, trashFieldsFor } from '../../contracts/trash.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { deletePrefix } from '../../platform/r2.ts';
import type { Room } from '../../sync/room.ts';
import type { TokenStore } from '../members/token-store.ts';
import type { ModelStore } from '../models/model-store.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
  tokens: TokenStore;
  models: ModelStore;
  /** Deletes all that the project's object stores. */
  erase: () => Promise<void>;
}

/** Stores the project's name, keeps its entry in the directory up to date, and trashes and deletes it. */
export class ProjectService implements ProjectDetailsApi, ProjectTrashState {
  readonly #deps: Dependencies;
  readonly #restoreListeners: (() => void)[] = [];

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs, env, address, models, erase } = deps;
    // `trashed` holds who trashed the project and when, as JSON.
    db.migrate('project', { archive: false }, [
      'CREATE TABLE project (id TEXT PRIMARY KEY, name TEXT NOT NULL, created_at TEXT NOT NULL, deleted INTEGER NOT NULL DEFAULT 0)',
      'ALTER TABLE project ADD COLUMN trashed TEXT',
    ]);
    // One job both lists and removes the project, so that a late listing cannot follow the removal.
    jobs.handle('project-entry', async () => {
      const directory = directoryAt(env);
      await directory.create();
      const project = this.findTrashed() ?? this.#find();
      if (project) return directory.projects.put(project);
      await directory.projects.remove(address.project);
      await models.removeAll();
      await deletePrefix(env.FILES, projectPrefix(address));
      await erase();
    });
    jobs.handle('close-trashed-project', async () => {
      if (!this.isTrashed()) return;
      const close = (model: string): Promise<void> => modelAt(env, { ...address, model }).room.closeAsTrashed();
      await Promise.all(models.ids().map((model) => close(model).catch(ignoreNotFound)));
    });
    jobs.handle('purge-project', () => this.remove());
  }

  initialize(name: string, createdAt = new Date().toISOString()): Promise<Project> {
    return this.#change(
      'INSERT OR IGNORE INTO project (id, name, created_at) VALUES (?, ?, ?)',
      this.#deps.address.project,
      name,
      createdAt,
    );
  }

  get(): Project {
    const project = this.#find();
    if (!project) throw notFound('project', this.#deps.address.project);
    if (this.isTrashed()) throw inTrash('The project');
    return project;
  }

  rename(name: string): Promise<Project> {
    return this.#change('UPDATE project SET name = ?', name);
  }

  isTrashed(): boolean {
    return this.findTrashed() !== undefined;
  }

  findTrashed(): TrashedProject | undefined {
    const trashed = this.#deps.db.value<string | null>('SELECT trashed FROM project WHERE NOT deleted');
    return trashed ? { ...this.#find(), ...JSON.parse(trashed) } : undefined;
  }

  async trash(by: User, operation: string): Promise<TrashedProject> {
    const { db, jobs, idempotency, room } = this.#deps;
    const trashed = idempotency.run(operation, () => {
      const project = this.get();
      const fields = trashFieldsFor(by);
      db.run('UPDATE project SET trashed = ?', JSON.stringify(fields));
      db.onCommit(() => room.closeAsTrashed());
      jobs.add('close-trashed-project');
      jobs.add('project-entry');
      jobs.add('purge-project', '', { at: Date.parse(fields.expiresAt) });
      return { ...project, ...fields };
    });
    await Promise.all([jobs.runNow('close-trashed-project'), jobs.runNow('project-entry')]);
    return trashed;
  }

  onRestore(listener: () => void): void {
    this.#restoreListeners.push(listener);
  }

  async restore(operation: string): Promise<Project> {
    const { db, jobs, idempotency } = this.#deps;
    idempotency.run(operation, () => {
      if (!this.isTrashed()) return;
      db.run('UPDATE project SET trashed = NULL');
      jobs.cancel('purge-project');
      jobs.add('project-entry');
      for (const listener of this.#restoreListeners) listener();
    });
    await jobs.runNow('project-entry');
    return this.get();
  }

  async remove(): Promise<void> {
    const { db, jobs, room, tokens } = this.#deps;
    db.transaction(() => {
      db.run('UPDATE project SET deleted = 1');
      tokens.removeAll();
      jobs.add('project-entry');
    });
    room.closeAsDeleted();
    await jobs.runNow('project-entry');
  }

  #find(): Project | undefined {
    return this.#deps.db.first('SELECT id, name, created_at AS createdAt FROM project WHERE NOT deleted');
  }

  /** Runs a statement on the project's row, and waits until the directory has the result. */
  async #change(statement: string, ...bindings: string[]): Promise<Project> {
    const { db, jobs } = this.#deps;
    const project = db.transaction(() => {
      db.run(statement, ...bindings);
      jobs.add('project-entry');
      return this.get();
    });
    await jobs.runNow('project-entry');
    return project;
  }
}
