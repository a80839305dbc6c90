import { ignoreNotFound } from '../../../core/problem.ts';
import type { RevisionError } from '../../../core/schemas/revisions.ts';
import { IfcError } from '../../../formats/ifc/error.ts';
import type { IfcFile } from '../../../formats/ifc/file.ts';
import { ReadContext } from '../../../formats/ifc/reading/context.ts';
import { isAudited, isReady, progressOf, readUntil } from '../../../formats/ifc/reading/phases.ts';
import type { FileState } from '../../../formats/ifc/state.ts';
import { modelAt } from '../../contracts/addresses.ts';
import { fileKey } from '../../contracts/files.ts';
import type { FindingWriter } from '../../contracts/findings.ts';
import type { ReadingApi, ReadingStatus, SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import { bucketSource } from '../../platform/bucket-source.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import { withIsolateLock } from '../../platform/isolate-lock.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { StoredFile } from './stored-file.ts';

/** A step takes a few milliseconds, so a slice is far within the CPU time of an alarm. */
const STEPS_PER_SLICE = 256;
/** With the jobs' backoff this takes about four minutes, which is long enough for storage to come back. */
const MAX_FAILURES = 8;

/** Those who wait for the model get this long to load it, before the heavy work that follows reading begins. */
const FOLLOW_UP_DELAY_MS = 100;

const UNREADABLE: RevisionError = {
  code: 'unreadable',
  detail: 'Reading stopped at the same place on every try. Upload the file again; if that fails too, please report it.',
};

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: RevisionAddress;
  findings: FindingWriter;
}

/** Reads the upload in slices, each from where the last one stopped, and then audits it for findings. */
export class RevisionReader implements ReadingApi, SourceFile {
  readonly #deps: Dependencies;
  readonly #stored: StoredFile;
  readonly #readyHooks: (() => void)[] = [];

  constructor(deps: Dependencies) {
    this.#deps = deps;
    this.#stored = new StoredFile(deps.db);
    deps.jobs.handle('read', async ({ failures }) => ((await this.#read(failures)) ? undefined : { againAt: 0 }));
    deps.jobs.handle('tell-model', () => this.#notifyModel());
    deps.jobs.handle('follow-up', async () => this.#runReadyHooks());
    deps.jobs.handle('audit', async ({ failures }) => ((await this.#audit(failures)) ? undefined : { againAt: 0 }));
  }

  start(): void {
    if (this.#stored.status) return;
    this.#stored.updateStatus({ status: 'reading', progress: 0, schema: null });
    this.#deps.jobs.add('read');
  }

  status(): ReadingStatus {
    const { audited: _, ...status } = this.#stored.status ?? { status: 'reading', progress: 0, schema: null };
    return status;
  }

  open(): IfcFile {
    return this.#stored.open();
  }

  onReady(hook: () => void): void {
    this.#readyHooks.push(hook);
  }

  isAudited(): boolean {
    return this.#stored.status?.audited === true;
  }

  /**
   * The audit shares a thread with drawing, so it starts only when the plans are drawn or someone asks for findings.
   */
  startAudit(): void {
    const { status, audited } = this.#stored.status ?? {};
    if (status === 'ready' && !audited) this.#deps.jobs.add('audit');
  }

  /** Runs one slice, and tells whether reading has ended. */
  async #read(failures: number): Promise<boolean> {
    if (this.#stored.status?.status !== 'reading') return true;
    if (failures >= MAX_FAILURES) return this.#fail(UNREADABLE);
    let state: FileState;
    try {
      state = await this.#runSlice(isReady);
    } catch (error) {
      if (error instanceof IfcError) return this.#fail({ code: error.code, detail: error.message });
      throw error;
    }
    if (!isReady(state)) return false;
    this.#deps.db.transaction(() => {
      this.#stored.updateStatus({ status: 'ready', progress: 1, schema: state.schema });
      this.#deps.jobs.add('tell-model');
    });
    return true;
  }

  #fail(error: RevisionError): true {
    this.#deps.db.transaction(() => {
      this.#stored.blobs.clear();
      this.#stored.updateStatus({ status: 'failed', error });
      this.#deps.jobs.add('tell-model');
    });
    return true;
  }

  async #notifyModel(): Promise<void> {
    const { env, address, jobs } = this.#deps;
    const status = this.status();
    const notified = modelAt(env, address).revisions.readingFinished(address.revision, status);
    const hasModel = await notified.then(() => true, ignoreNotFound);
    if (hasModel && status.status === 'ready') jobs.add('follow-up', '', { at: Date.now() + FOLLOW_UP_DELAY_MS });
  }

  #runReadyHooks(): void {
    this.#deps.db.transaction(() => {
      this.#deps.jobs.cancel('follow-up');
      for (const hook of this.#readyHooks) hook();
    });
  }

  /** Runs one slice, and tells whether the audit has ended. */
  async #audit(failures: number): Promise<boolean> {
    if (failures >= MAX_FAILURES) {
      const detail = 'The search for flaws stopped at the same place on every try, so this list is not complete.';
      this.#deps.findings.add({ code: 'findings-incomplete', object: null, detail });
    } else if (!isAudited(await this.#runSlice(isAudited))) return false;
    this.#stored.updateStatus({ audited: true });
    return true;
  }

  #runSlice(isFinished: (state: FileState) => boolean): Promise<FileState> {
    const { env, address, findings } = this.#deps;
    const { store } = this.#stored;
    return withIsolateLock(async (lock) => {
      const reading = new ReadContext(store, (number, finding) => findings.put(number, finding));
      let steps = 0;
      for await (const saved of readUntil(isFinished, reading, () =>
        bucketSource(env.FILES, fileKey('source', address)),
      )) {
        if (saved && !isReady(reading.state)) this.#raiseProgress(progressOf(reading.state));
        // Someone waits for every model, but seldom for its findings.
        const shouldYield = lock.hasWaiters && isReady(reading.state);
        if (saved && (steps >= STEPS_PER_SLICE || shouldYield)) break;
        steps++;
        await lock.pause();
      }
      return reading.state;
    });
  }

  #raiseProgress(progress: number): void {
    if (progress > this.status().progress) this.#stored.updateStatus({ progress });
  }
}
