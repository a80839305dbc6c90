import { ignoreNotFound } from '../../../core/problem.ts';
import type { DrawnObject, PlanDrawer } from '../../../geometry/plans/draw.ts';
import { modelAt } from '../../contracts/addresses.ts';
import type { FindingWriter } from '../../contracts/findings.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { log } from '../../platform/log.ts';
import { inTurn, type Turn } from '../../platform/turns.ts';
import { moveLabelsOffStairs } from './labels.ts';
import { type PlanStore, ROW_LENGTH } from './store.ts';

/** Clocks stand still while code runs on Cloudflare, so a slice is measured in work: a few seconds of it. */
const BATCHES_IN_SLICE = 200;
const BATCHES_IF_OTHERS_WAIT = 24;
/** One failure may be a restart. From the second in a row, objects are drawn one by one, to find the cause. */
const CAREFUL_FROM = 2;
const GIVE_UP_AT = 8;

const fitsRow = ({ space, marks = [] }: DrawnObject): boolean =>
  [space ?? null, ...marks.map(({ item }) => item)].every((item) => JSON.stringify(item).length < ROW_LENGTH);

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  storage: DurableObjectStorage;
  address: RevisionAddress;
  file: SourceFile;
  findings: FindingWriter;
}

/** Draws a file once it has been read, in slices that each resume from the last stored batch. */
export class DrawingJob {
  readonly #deps: Dependencies;
  readonly #store: PlanStore;
  #drafter: PlanDrawer | undefined;
  #wasmBytes = 0;

  constructor(deps: Dependencies, store: PlanStore) {
    this.#deps = deps;
    this.#store = store;
    deps.file.onReady(() => deps.jobs.add('draw'));
    deps.jobs.handle('draw', async ({ failures }) => {
      if (store.progress().state !== 'pending') return;
      if (failures >= GIVE_UP_AT) return this.#end('failed');
      const isDone = await inTurn((turn) => this.#slice(turn, failures >= CAREFUL_FROM));
      return isDone ? this.#end('ready') : { againAt: Date.now() };
    });
    deps.jobs.handle('report-drawn', () => this.#report());
  }

  /** Tells whether all is drawn. */
  async #slice(turn: Turn, careful: boolean): Promise<boolean> {
    const engine = await import('./engine.ts');
    const file = this.#deps.file.open();
    if (!this.#drafter) {
      const started = new engine.PlanDrawer(file);
      this.#deps.db.transaction(() => this.#store.addLevels(started.levels));
      this.#drafter = started;
    }
    const drafter = this.#drafter;
    const { trying } = this.#store.progress();
    if (trying !== null)
      this.#keep(drafter, [drafter.skip(file, trying, 'has a shape that takes too much time or memory')]);

    for (
      let batches = 0, alone = careful;
      batches < (turn.othersWait ? BATCHES_IF_OTHERS_WAIT : BATCHES_IN_SLICE);
      batches++
    ) {
      await turn.pause();
      const records = drafter.recordsAfter(file, this.#store.progress().after).slice(0, alone ? 1 : undefined);
      if (!records.length) {
        await moveLabelsOffStairs(this.#store, turn);
        return true;
      }
      if (careful) {
        this.#store.advance({ trying: records[0] });
        await this.#deps.storage.sync();
      }
      const batch = await engine.withMesher((mesher) => {
        const drawn = drafter.draw(file, mesher, records);
        this.#wasmBytes = Math.max(this.#wasmBytes, mesher.memoryBytes);
        return drawn;
      });
      this.#keep(drafter, batch);
      alone = careful || !batch.length;
    }
    return false;
  }

  #keep(drafter: PlanDrawer, batch: DrawnObject[]): void {
    const last = batch.at(-1);
    if (!last) return;
    const { db, file, findings } = this.#deps;
    const kept = batch.map((drawn) =>
      fitsRow(drawn) ? drawn : drafter.skip(file.open(), drawn.record, 'has an outline of too many points'),
    );
    db.transaction(() => {
      this.#store.add(kept);
      for (const { finding } of kept) if (finding) findings.add(finding);
      this.#store.advance({ after: last.record, trying: null });
    });
  }

  #end(state: 'ready' | 'failed'): void {
    const { db, jobs, address, file } = this.#deps;
    log(state === 'ready' ? 'info' : 'error', `geometry.${state}`, {
      revision: address.revision,
      wasmBytes: this.#wasmBytes,
    });
    this.#drafter = undefined;
    db.transaction(() => {
      this.#store.advance({ state });
      jobs.add('report-drawn');
      file.startAudit();
    });
  }

  async #report(): Promise<void> {
    const { env, address } = this.#deps;
    const state = this.#store.progress().state as 'ready' | 'failed';
    await modelAt(env, address).revisions.drawn(address.revision, state).catch(ignoreNotFound);
  }
}
