import { ignoreNotFound } from '../../../core/problem.ts';
import type { DrawnObject, PlanDrawer } from '../../../geometry/plans/draw.ts';
import { modelAt } from '../../contracts/addresses.ts';
import type { FindingWriter } from '../../contracts/findings.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import { type IsolateLock, withIsolateLock } from '../../platform/isolate-lock.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { log } from '../../platform/log.ts';
import { moveLabelsOffStairs } from './labels.ts';
import { MAX_ROW_LENGTH, type PlanStore } from './plan-store.ts';

/** Clocks stand still while code runs on Cloudflare, so a slice is measured in work: a few seconds of it. */
const BATCHES_PER_SLICE = 200;
const BATCHES_IF_OTHERS_WAIT = 24;
/** One failure may be a restart. From the second in a row, objects are drawn one by one, to find the cause. */
const FAILURES_BEFORE_ISOLATING = 2;
const MAX_FAILURES = 8;

const fitsRow = ({ space, marks = [] }: DrawnObject): boolean =>
  [space ?? null, ...marks.map(({ item }) => item)].every((item) => JSON.stringify(item).length < MAX_ROW_LENGTH);

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  storage: DurableObjectStorage;
  address: RevisionAddress;
  file: SourceFile;
  findings: FindingWriter;
  store: PlanStore;
}

/** Draws a file once it has been read, in slices that each resume from the last stored batch. */
export class DrawingJob {
  readonly #deps: Dependencies;
  #drawer: PlanDrawer | undefined;
  #wasmBytes = 0;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { jobs, file, store } = deps;
    file.onReady(() => jobs.add('draw'));
    jobs.handle('draw', async ({ failures }) => {
      if (store.progress().state !== 'pending') return;
      if (failures >= MAX_FAILURES) return this.#finish('failed');
      const isDone = await withIsolateLock((lock) => this.#runSlice(lock, failures >= FAILURES_BEFORE_ISOLATING));
      return isDone ? this.#finish('ready') : { againAt: Date.now() };
    });
    jobs.handle('report-drawn', () => this.#notifyModel());
  }

  /**
   * Draws some batches, and tells whether all is drawn. With `isolateObjects`, each object is noted on disk and then
   * drawn alone, so that one that crashes the Durable Object is skipped at the next try.
   */
  async #runSlice(lock: IsolateLock, isolateObjects: boolean): Promise<boolean> {
    const { db, storage, store } = this.#deps;
    const engine = await import('./engine.ts');
    const file = this.#deps.file.open();
    if (!this.#drawer) {
      const created = new engine.PlanDrawer(file);
      db.transaction(() => store.addLevels(created.levels));
      this.#drawer = created;
    }
    const drawer = this.#drawer;
    const { trying } = store.progress();
    if (trying !== null)
      this.#saveBatch(drawer, [drawer.skip(file, trying, 'has a shape that takes too much time or memory')]);

    for (
      let batches = 0, drawOne = isolateObjects;
      batches < (lock.hasWaiters ? BATCHES_IF_OTHERS_WAIT : BATCHES_PER_SLICE);
      batches++
    ) {
      await lock.pause();
      const records = drawer.recordsAfter(file, store.progress().after).slice(0, drawOne ? 1 : undefined);
      if (!records.length) {
        await moveLabelsOffStairs(store, lock);
        return true;
      }
      if (isolateObjects) {
        store.updateProgress({ trying: records[0] });
        await storage.sync();
      }
      const batch = await engine.withMesher((mesher) => {
        const drawn = drawer.draw(file, mesher, records);
        this.#wasmBytes = Math.max(this.#wasmBytes, mesher.memoryBytes);
        return drawn;
      });
      this.#saveBatch(drawer, batch);
      drawOne = isolateObjects || !batch.length;
    }
    return false;
  }

  #saveBatch(drawer: PlanDrawer, batch: DrawnObject[]): void {
    const last = batch.at(-1);
    if (!last) return;
    const { db, file, findings, store } = this.#deps;
    const storable = batch.map((drawn) =>
      fitsRow(drawn) ? drawn : drawer.skip(file.open(), drawn.record, 'has an outline of too many points'),
    );
    db.transaction(() => {
      store.add(storable);
      for (const { finding } of storable) if (finding) findings.add(finding);
      store.updateProgress({ after: last.record, trying: null });
    });
  }

  #finish(state: 'ready' | 'failed'): void {
    const { db, jobs, address, file, store } = this.#deps;
    log(state === 'ready' ? 'info' : 'error', `geometry.${state}`, {
      revision: address.revision,
      wasmBytes: this.#wasmBytes,
    });
    this.#drawer = undefined;
    db.transaction(() => {
      store.updateProgress({ state });
      jobs.add('report-drawn');
      file.startAudit();
    });
  }

  async #notifyModel(): Promise<void> {
    const { env, address, store } = this.#deps;
    const state = store.progress().state as 'ready' | 'failed';
    await modelAt(env, address).revisions.geometryFinished(address.revision, state).catch(ignoreNotFound);
  }
}
