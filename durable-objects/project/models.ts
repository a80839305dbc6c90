import { cursorPosition, toPage } from '../../core/paging.ts';
import { ignoreNotFound, notFound } from '../../core/problem.ts';
import type { Model } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import { modelAt } from '../addresses.ts';
import { deletePrefix, modelPrefix } from '../platform/files.ts';
import type { ProjectStores } from './context.ts';

interface Row extends Model {
  seq: number;
}

const COLUMNS = 'seq, id, name, created_at AS createdAt, revision';
const modelOf = ({ id, name, createdAt, revision }: Row): Model => ({ id, name, createdAt, revision });

/** A project's models. Making and removing their objects is written down first, and retried until it is done. */
export class Models {
  readonly #stores: ProjectStores;
  readonly #removalListeners: ((model: string) => void)[] = [];

  constructor(stores: ProjectStores) {
    this.#stores = stores;
    stores.db.migrate('models', [
      `CREATE TABLE models (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, name TEXT NOT NULL, created_at TEXT NOT NULL,
        revision TEXT, deleted INTEGER NOT NULL DEFAULT 0)`,
    ]);
    // One job for both, so that a late creation cannot follow the removal.
    stores.jobs.handle('model-object', ({ key }) => (this.find(key) ? this.#at(key).create() : this.#clearOut(key)));
  }

  async create(id: string, name: string, createdAt = new Date().toISOString()): Promise<Model> {
    const { db, jobs } = this.#stores;
    db.transaction(() => {
      db.run('INSERT OR IGNORE INTO models (id, name, created_at) VALUES (?, ?, ?)', id, name, createdAt);
      jobs.add('model-object', id);
    });
    await jobs.finish('model-object', id);
    return this.get(id);
  }

  find(id: string): Model | undefined {
    const row = this.#stores.db.first<Row>(`SELECT ${COLUMNS} FROM models WHERE id = ? AND NOT deleted`, id);
    return row && modelOf(row);
  }

  get(id: string): Model {
    const model = this.find(id);
    if (!model) throw notFound('model', id);
    return model;
  }

  ids(): string[] {
    return this.#stores.db.all<Row>('SELECT id FROM models WHERE NOT deleted ORDER BY seq').map(({ id }) => id);
  }

  list(query: PageQuery): Page<Model> {
    const rows = this.#stores.db.all<Row>(
      `SELECT ${COLUMNS} FROM models WHERE seq > ? AND NOT deleted ORDER BY seq LIMIT ?`,
      cursorPosition(query),
      query.limit + 1,
    );
    return toPage(rows, query.limit, ({ seq }) => seq, modelOf);
  }

  rename(id: string, name: string): Model {
    this.#stores.db.run('UPDATE models SET name = ? WHERE id = ? AND NOT deleted', name, id);
    return this.get(id);
  }

  noteRevision(id: string, revision: string): void {
    this.#stores.db.run('UPDATE models SET revision = ? WHERE id = ?', revision, id);
  }

  /** Runs in the transaction that removes a model. */
  onRemoval(listener: (model: string) => void): void {
    this.#removalListeners.push(listener);
  }

  async remove(id: string): Promise<void> {
    const { db, jobs, room } = this.#stores;
    if (!this.find(id)) {
      // An earlier attempt may have been cut short.
      await jobs.finish('model-object', id);
      throw notFound('model', id);
    }
    await room.exclusive(() =>
      room.document.write(() => {
        db.run("UPDATE models SET deleted = 1, name = '', revision = NULL WHERE id = ?", id);
        for (const listener of this.#removalListeners) listener(id);
        jobs.add('model-object', id);
      }),
    );
    await jobs.finish('model-object', id);
  }

  /** For a project that is being deleted. */
  async removeAll(): Promise<void> {
    const { db, jobs } = this.#stores;
    for (const id of this.ids()) jobs.add('model-object', id);
    for (const { id } of db.all<Row>('UPDATE models SET deleted = 1 RETURNING id'))
      await jobs.finish('model-object', id);
  }

  #at(model: string): ReturnType<typeof modelAt> {
    return modelAt(this.#stores.env, { ...this.#stores.address, model });
  }

  async #clearOut(model: string): Promise<void> {
    await this.#at(model).removal.clearOut().catch(ignoreNotFound);
    await this.#at(model).destroy();
    await deletePrefix(this.#stores.env.FILES, modelPrefix({ ...this.#stores.address, model }));
  }
}
