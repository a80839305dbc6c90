import type { Change, ChangeFilter } from '../../../core/schemas/changes.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import { revisionAt } from '../../contracts/addresses.ts';
import type { ChangeCounts, ChangesApi, MissingIdPage, ObjectKind } from '../../contracts/changes.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { ChangeStore, type ComparisonState } from './change-store.ts';
import { type AnyInventory, ComparisonStepper, idsMissingFrom } from './comparison-stepper.ts';
import { Inventory } from './inventory.ts';

const COMPARE_JOB = 'compare';
/** A slice takes a few seconds, and makes far fewer calls to the other revision than one event may. */
const STEPS_PER_SLICE = 50;

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: RevisionAddress;
  file: SourceFile;
}

/** Finds the changes that lead to this revision from any other of its model. It also answers their comparisons. */
export class ChangeService extends Inventory implements ChangesApi {
  readonly #deps: Dependencies;
  readonly #store: ChangeStore;

  constructor(deps: Dependencies) {
    super(deps.file);
    this.#deps = deps;
    this.#store = new ChangeStore(deps.db);
    deps.jobs.handle(COMPARE_JOB, ({ key }) => this.#runSlice(key));
  }

  idsMissingFrom(other: string, kind: ObjectKind, after: number): Promise<MissingIdPage> {
    return idsMissingFrom(this, this.#inventoryOf(other), kind, after);
  }

  forget(from: string): void {
    this.#deps.jobs.cancel(COMPARE_JOB, from);
    this.#store.remove(from);
  }

  async list(from: string, query: ChangeFilter & PageQuery): Promise<Page<Change> | null> {
    const comparison = await this.#tryToFinish(from);
    return comparison && this.#store.page(comparison, query);
  }

  async counts(from: string): Promise<ChangeCounts | null> {
    const comparison = await this.#tryToFinish(from);
    return comparison && this.#store.counts(comparison);
  }

  /** Runs a slice of the comparison unless it is done. Returns null if it is still not done. */
  async #tryToFinish(from: string): Promise<ComparisonState | null> {
    if (this.#store.getOrStart(from).stage !== 'done') {
      this.#deps.jobs.add(COMPARE_JOB, from);
      await this.#deps.jobs.runNow(COMPARE_JOB, from);
    }
    const comparison = this.#store.getOrStart(from);
    return comparison.stage === 'done' ? comparison : null;
  }

  async #runSlice(from: string): Promise<{ againAt: number } | undefined> {
    const stepper = new ComparisonStepper(this.#store, this.#inventoryOf(from), this);
    for (let steps = 0; steps < STEPS_PER_SLICE; steps++) {
      const comparison = this.#store.getOrStart(from);
      if (comparison.stage === 'done') return undefined;
      await stepper.step(comparison);
    }
    return { againAt: Date.now() };
  }

  #inventoryOf(revision: string): AnyInventory {
    const { env, address } = this.#deps;
    return revision === address.revision ? this : revisionAt(env, { ...address, revision }).changes;
  }
}
