import type { Change, ChangeFilter } from '../../../core/schemas/changes.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import { revisionAt } from '../../contracts/addresses.ts';
import type { ChangeCounts, ChangesApi } from '../../contracts/changes.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { Comparing, recognise, type Side } from './comparing.ts';
import { Inventory } from './inventory.ts';
import { ChangeStore, type Comparison } from './store.ts';

/** A few seconds of work, and far fewer calls to the other revision than one event may make. */
const STEPS_IN_SLICE = 50;

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: RevisionAddress;
  file: SourceFile;
}

/** The changes that lead to this revision from any other of its model. It is also the other side of theirs. */
export class ChangeService extends Inventory implements ChangesApi {
  readonly #deps: Dependencies;
  readonly #store: ChangeStore;

  constructor(deps: Dependencies) {
    super(deps.file);
    this.#deps = deps;
    this.#store = new ChangeStore(deps.db);
    deps.jobs.handle('compare', ({ key }) => this.#slice(key));
  }

  /** Types too, since they can be edited. They are no objects, so `list` leaves them out. */
  async reidentified(from: string): Promise<{ was: string; now: string }[]> {
    const earlier = this.#side(from);
    return (await recognise(earlier, this, 'object')).concat(await recognise(earlier, this, 'type'));
  }

  /** Null while the comparison is under way. Each call takes it further, so ask again at once. */
  async list(from: string, query: ChangeFilter & PageQuery): Promise<Page<Change> | null> {
    const comparison = await this.#finished(from);
    return comparison && this.#store.page(comparison, query);
  }

  /** Null as for `list`. */
  async counts(from: string): Promise<ChangeCounts | null> {
    const comparison = await this.#finished(from);
    return comparison && this.#store.counts(comparison);
  }

  async #finished(from: string): Promise<Comparison | null> {
    if (this.#store.comparison(from).stage !== 'done') {
      this.#deps.jobs.add('compare', from);
      await this.#deps.jobs.finish('compare', from);
    }
    const comparison = this.#store.comparison(from);
    return comparison.stage === 'done' ? comparison : null;
  }

  async #slice(from: string): Promise<{ againAt: number } | undefined> {
    const comparing = new Comparing(this.#store, this.#side(from), this);
    for (let steps = 0; steps < STEPS_IN_SLICE; steps++) {
      const comparison = this.#store.comparison(from);
      if (comparison.stage === 'done') return undefined;
      await comparing.step(comparison);
    }
    return { againAt: Date.now() };
  }

  #side(revision: string): Side {
    const { env, address } = this.#deps;
    return revision === address.revision ? this : revisionAt(env, { ...address, revision }).changes;
  }
}
