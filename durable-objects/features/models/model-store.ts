import { ignoreNotFound, notFound } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Model } from '../../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { RevisionSummary } from '../../../core/schemas/revisions.ts';
import { inTrash } from '../../../core/trash.ts';
import { modelAt } from '../../contracts/addresses.ts';
import { modelPrefix } from '../../contracts/files.ts';
import type { ModelsApi } from '../../contracts/models.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { deletePrefix } from '../../platform/r2.ts';
import { sqlPage } from '../../platform/sql-paging.ts';
import type { Room } from '../../sync/room.ts';

interface ModelRow extends Model {
  seq: number;
}

const COLUMNS = 'seq, id, name, created_at AS createdAt, revision';
const IS_VISIBLE = 'NOT deleted AND NOT trashed';
const modelOf = ({ id, name, createdAt, revision }: ModelRow): Model => ({ id, name, createdAt, revision });

/** A listener may return counts for the revision's summary. */
type RevisionListener = (model: string) => Promise<Partial<RevisionSummary>> | Promise<void>;

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
}

/** Keeps a project's models. A job creates or destroys each model's object, and is retried until it is done. */
export class ModelStore implements ModelsApi {
  readonly #deps: Dependencies;
  readonly #removalListeners: ((model: string) => void)[] = [];
  readonly #trashListeners: ((model: string) => void)[] = [];
  readonly #restoreListeners: ((model: string) => void)[] = [];
  readonly #revisionListeners: RevisionListener[] = [];

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.db.migrate('models', { archive: ['models'] }, [
      `CREATE TABLE models (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, created_at TEXT NOT NULL,
        revision TEXT, deleted INTEGER NOT NULL DEFAULT 0)`,
      'ALTER TABLE models ADD COLUMN trashed INTEGER NOT NULL DEFAULT 0',
    ]);
    // One job both creates and destroys, so that a late creation cannot follow the removal.
    deps.jobs.handle('model-object', async ({ key }) => {
      if (!this.exists(key)) return this.#destroy(key);
      await this.#objectOf(key).create();
      if (this.isTrashed(key)) await this.#objectOf(key).room.closeAsTrashed();
    });
    deps.jobs.handle('after-model-restore', async ({ key }) => {
      for (const listener of this.#revisionListeners) if (this.find(key)?.revision) await listener(key);
    });
  }

  async create(id: string, name: string): Promise<Model> {
    const { db, jobs } = this.#deps;
    const createdAt = new Date().toISOString();
    db.transaction(() => {
      db.run('INSERT OR IGNORE INTO models (id, name, created_at) VALUES (?, ?, ?)', id, name, createdAt);
      jobs.add('model-object', id);
    });
    await jobs.runNow('model-object', id);
    return this.get(id);
  }

  /** Like `get`, `ids` and `list`, this leaves out the models in the trash. */
  find(id: string): Model | undefined {
    const row = this.#deps.db.first<ModelRow>(`SELECT ${COLUMNS} FROM models WHERE id = ? AND ${IS_VISIBLE}`, id);
    return row && modelOf(row);
  }

  get(id: string): Model {
    const model = this.find(id);
    if (!model) throw this.isTrashed(id) ? inTrash('The model') : notFound('model', id);
    return model;
  }

  /** Tells whether the project has the model, in the trash or not. */
  exists(id: string): boolean {
    return this.#deps.db.value('SELECT 1 FROM models WHERE id = ? AND NOT deleted', id) !== undefined;
  }

  /** Tells whether the project has the model or has ever had it. */
  hasExisted(id: string): boolean {
    return this.#deps.db.value('SELECT 1 FROM models WHERE id = ?', id) !== undefined;
  }

  isTrashed(id: string): boolean {
    return this.#deps.db.value('SELECT 1 FROM models WHERE id = ? AND trashed AND NOT deleted', id) !== undefined;
  }

  ids({ withTrashed = false } = {}): string[] {
    const query = `SELECT id FROM models WHERE ${withTrashed ? 'NOT deleted' : IS_VISIBLE} ORDER BY seq`;
    return this.#deps.db.all<ModelRow>(query).map(({ id }) => id);
  }

  list(query: PageQuery): Page<Model> {
    return sqlPage(this.#deps.db, query, {
      table: 'models',
      columns: COLUMNS,
      where: [[IS_VISIBLE]],
      key: 'seq',
      itemOf: modelOf,
    });
  }

  rename(id: string, name: string): Model {
    this.#deps.db.run(`UPDATE models SET name = ? WHERE id = ? AND ${IS_VISIBLE}`, name, id);
    return this.get(id);
  }

  /** Records a model's current revision without calling the listeners. */
  recordRevision(id: string, revision: string): void {
    this.#deps.db.run('UPDATE models SET revision = ? WHERE id = ?', revision, id);
  }

  /**
   * The listener runs before a model's new current revision shows as ready, and after a model with a revision is
   * restored from the trash. It runs again if that is retried.
   */
  onRevision(listener: RevisionListener): void {
    this.#revisionListeners.push(listener);
  }

  /** Records a model's new current revision, and waits for each listener in turn, unless it is in the trash. */
  async switchRevision(id: string, revision: string): Promise<Partial<RevisionSummary>> {
    this.recordRevision(id, revision);
    const counts = {};
    for (const listener of this.#revisionListeners) if (this.find(id)) Object.assign(counts, await listener(id));
    return counts;
  }

  /** The listener runs in the transaction that trashes a model. It must drop nothing that a restore needs. */
  onTrash(listener: (model: string) => void): void {
    this.#trashListeners.push(listener);
  }

  /** Hides a model. Call it in a transaction under the room's lock, and `finishChange` afterwards. */
  trash(id: string): Model {
    const { db, jobs } = this.#deps;
    const model = this.get(id);
    db.run('UPDATE models SET trashed = 1 WHERE id = ?', id);
    for (const listener of this.#trashListeners) listener(id);
    jobs.add('model-object', id);
    return model;
  }

  /** The listener runs in the transaction that restores a model. */
  onRestore(listener: (model: string) => void): void {
    this.#restoreListeners.push(listener);
  }

  /** Shows a model again, if it is in the trash. Call it like `trash`. */
  restore(id: string): void {
    const { db, jobs } = this.#deps;
    if (!this.isTrashed(id)) return void this.get(id);
    db.run('UPDATE models SET trashed = 0 WHERE id = ?', id);
    for (const listener of this.#restoreListeners) listener(id);
    jobs.add('after-model-restore', id);
  }

  /** Waits until a trashed model's sockets are closed, or a restored model's listeners have run. */
  async finishChange(id: string): Promise<void> {
    await this.#deps.jobs.runNow('model-object', id);
    await this.#deps.jobs.runNow('after-model-restore', id);
  }

  /** The listener runs in the transaction that deletes a model for good, from the trash or not. */
  onRemoval(listener: (model: string) => void): void {
    this.#removalListeners.push(listener);
  }

  async remove(id: string): Promise<void> {
    const { jobs, room } = this.#deps;
    if (!this.exists(id)) {
      // An earlier attempt may have been cut short.
      await jobs.runNow('model-object', id);
      throw notFound('model', id);
    }
    await room.exclusive(() => this.markDeleted(id));
    await jobs.runNow('model-object', id);
  }

  /** Deletes a model for good, and leaves its object and files to a job. Call it under the room's lock. */
  markDeleted(id: string): void {
    const { db, jobs, room } = this.#deps;
    room.document.write(() => {
      db.run("UPDATE models SET deleted = 1, name = '', revision = NULL WHERE id = ?", id);
      for (const listener of this.#removalListeners) listener(id);
      jobs.add('model-object', id);
    });
  }

  /** Removes all models of a deleted project or a failed import. It does not call the listeners. */
  async removeAll(): Promise<void> {
    const { db, jobs } = this.#deps;
    for (const id of this.ids({ withTrashed: true })) jobs.add('model-object', id);
    for (const { id } of db.all<ModelRow>('UPDATE models SET deleted = 1 RETURNING id'))
      await jobs.runNow('model-object', id);
  }

  #objectOf(model: string): ReturnType<typeof modelAt> {
    return modelAt(this.#deps.env, { ...this.#deps.address, model });
  }

  async #destroy(model: string): Promise<void> {
    await this.#objectOf(model).removal.prepare().catch(ignoreNotFound);
    await this.#objectOf(model).destroy();
    await deletePrefix(this.#deps.env.FILES, modelPrefix({ ...this.#deps.address, model }));
  }
}
