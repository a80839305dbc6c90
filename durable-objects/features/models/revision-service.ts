import { Problem } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import { projectAt } from '../../contracts/addresses.ts';
import type { RevisionsApi } from '../../contracts/models.ts';
import type { ReadingStatus } from '../../contracts/reading.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { ACTIVATE_REVISIONS_JOB } from './revision-activation.ts';
import type { RevisionRemoval } from './revision-removal.ts';
import { MAX_UNFINISHED_PROGRESS, noRevision, type RevisionStore, type StoredRevision } from './revision-store.ts';

/** The key of this job is a revision's id. */
export const START_READING_JOB = 'start-reading';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  store: RevisionStore;
  removal: RevisionRemoval;
  revisionAt: RevisionAt;
}

export class RevisionService implements RevisionsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { jobs, env, address, revisionAt } = deps;
    jobs.handle(START_READING_JOB, async ({ key }) => {
      await revisionAt(key).create();
      await revisionAt(key).reading.start();
    });
    jobs.handle('place-pins', () => projectAt(env, address).pins.locateInSpaces(address.model));
  }

  async get(id: string): Promise<Revision> {
    const { store } = this.#deps;
    const stored = store.get(id);
    if (stored.stage !== 'reading') return store.toApiRevision(stored);
    const progress = await this.#progressOf(stored);
    return store.toApiRevision(store.get(id), Math.min(progress, MAX_UNFINISHED_PROGRESS));
  }

  async list(query: PageQuery): Promise<Page<Revision>> {
    const { items, next } = this.#deps.store.page(query);
    return { items: await Promise.all(items.map(({ id }) => this.get(id))), next };
  }

  current(): CurrentRevision | null {
    return this.#deps.store.current() ?? null;
  }

  resolve(id?: string): CurrentRevision {
    const { store } = this.#deps;
    if (!id) {
      const current = store.current();
      if (!current) throw noRevision();
      return current;
    }
    const { number, schema, error } = store.get(id);
    if (error || !schema)
      throw new Problem(409, 'revision-not-ready', `Revision ${number} ${error ? 'failed' : 'is still being read'}.`);
    return { id, number, schema };
  }

  previous(id: string): CurrentRevision | null {
    const { number } = this.#deps.store.get(id);
    const earlier = this.#deps.store.all().findLast((other) => other.number < number && other.schema && !other.error);
    return earlier ? this.resolve(earlier.id) : null;
  }

  remove(id: string): Promise<void> {
    return this.#deps.removal.remove(id);
  }

  async readingFinished(id: string, { schema, error }: ReadingStatus): Promise<void> {
    const { store, jobs, db } = this.#deps;
    if (store.get(id).stage !== 'reading') return;
    db.transaction(() => {
      store.change(id, { stage: 'read', schema, ...(error && { error, geometry: 'failed' }) });
      jobs.add(ACTIVATE_REVISIONS_JOB);
    });
    // The revision holds back its geometry until this answers. If it fails, the job is retried.
    await jobs.runNow(ACTIVATE_REVISIONS_JOB).catch(() => undefined);
  }

  async geometryFinished(id: string, geometry: 'ready' | 'failed'): Promise<void> {
    const { store, jobs } = this.#deps;
    store.get(id);
    jobs.add('place-pins');
    // Pins come first, so that whoever sees the geometry ready finds them placed. If this fails, the job is retried.
    await jobs.runNow('place-pins').catch(() => undefined);
    store.change(id, { geometry });
  }

  async #progressOf({ id }: StoredRevision): Promise<number> {
    try {
      return (await this.#deps.revisionAt(id).reading.status()).progress;
    } catch (error) {
      // Its object may not have been created yet, or be restarting.
      if (error instanceof Problem) return 0;
      throw error;
    }
  }
}
