import { Problem } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import { projectAt } from '../../addresses.ts';
import type { ReadingStatus } from '../../revision/contract.ts';
import type { ModelStores } from '../context.ts';
import { noRevision, type StoredRevision } from './store.ts';

/** A model's revisions, as others see them and report on them. */
export class Revisions {
  readonly #base: ModelStores;

  constructor(base: ModelStores) {
    this.#base = base;
    base.jobs.handle('start-reading', async ({ key }) => {
      await base.revisionAt(key).create();
      await base.revisionAt(key).reading.start();
    });
    base.jobs.handle('place-pins', () => projectAt(base.env, base.address).pins.placeWaiting(base.address.model));
  }

  async get(id: string): Promise<Revision> {
    const { store } = this.#base;
    const stored = store.require(id);
    if (stored.stage !== 'reading') return store.present(stored);
    const progress = await this.#progressOf(stored);
    return store.present(store.require(id), Math.min(progress, 0.99));
  }

  async list(query: PageQuery): Promise<Page<Revision>> {
    const { items, next } = this.#base.store.page(query);
    return { items: await Promise.all(items.map(({ id }) => this.get(id))), next };
  }

  current(): CurrentRevision | null {
    return this.#base.store.current() ?? null;
  }

  /** The revision to serve: the one named, which must have been read, or else the current one. */
  resolve(id?: string): CurrentRevision {
    const { store } = this.#base;
    if (!id) {
      const current = store.current();
      if (!current) throw noRevision();
      return current;
    }
    const { number, schema, error } = store.require(id);
    if (error || !schema)
      throw new Problem(409, 'revision-not-ready', `Revision ${number} ${error ? 'failed' : 'is still being read'}.`);
    return { id, number, schema };
  }

  /** The nearest earlier revision that was read. */
  before(id: string): CurrentRevision | null {
    const { number } = this.#base.store.require(id);
    const earlier = this.#base.store.all().findLast((other) => other.number < number && other.schema && !other.error);
    return earlier ? this.resolve(earlier.id) : null;
  }

  /** A revision's object has finished reading. */
  async read(id: string, { schema, error }: ReadingStatus): Promise<void> {
    const { store, jobs, db } = this.#base;
    if (store.require(id).stage !== 'reading') return;
    db.transaction(() => {
      store.change(id, { stage: 'read', schema, ...(error && { error, geometry: 'failed' }) });
      jobs.add('adopt');
    });
    // The revision holds back its geometry until this answers. If it fails, the job is retried.
    await jobs.finish('adopt').catch(() => undefined);
  }

  /** A revision's object has finished its geometry. */
  async drawn(id: string, geometry: 'ready' | 'failed'): Promise<void> {
    const { store, jobs } = this.#base;
    store.require(id);
    jobs.add('place-pins');
    // Pins first, so that whoever sees the geometry ready finds them placed. If this fails, the job is retried.
    await jobs.finish('place-pins').catch(() => undefined);
    store.change(id, { geometry });
  }

  async #progressOf({ id }: StoredRevision): Promise<number> {
    try {
      return (await this.#base.revisionAt(id).reading.status()).progress;
    } catch (error) {
      // Its object may not have been created yet, or be restarting.
      if (error instanceof Problem) return 0;
      throw error;
    }
  }
}
