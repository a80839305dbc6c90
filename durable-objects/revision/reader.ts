import { ignoreNotFound } from '../../core/problem.ts';
import type { RevisionError } from '../../core/schemas/revisions.ts';
import { IfcError } from '../../formats/ifc/error.ts';
import { isAudited, isReady, progressOf, readUntil } from '../../formats/ifc/reading/phases.ts';
import { Reading } from '../../formats/ifc/reading/reading.ts';
import type { FileState } from '../../formats/ifc/state.ts';
import { modelAt } from '../addresses.ts';
import type { RevisionAddress } from '../platform/env.ts';
import { sourceKey } from '../platform/files.ts';
import type { Host } from '../platform/service-object.ts';
import { bucketSource } from './bucket-source.ts';
import type { ReadingService, ReadingStatus } from './contract.ts';
import type { StoredFile } from './stored-file.ts';
import { inTurn } from './turns.ts';

/** A step takes a few milliseconds, so a slice is far within the CPU time of an alarm. */
const STEPS_IN_A_SLICE = 256;
/** With the jobs' backoff, about four minutes: long enough for storage to come back. */
const MOST_FAILURES = 8;

/** Milliseconds in which those who wait for the model can load it, before the heavy work that follows begins. */
const HEAD_START = 100;

const UNREADABLE: RevisionError = {
  code: 'unreadable',
  detail: 'Reading stopped at the same place on every try. Upload the file again; if that fails too, please report it.',
};

/** Reads the upload in slices, each from where the last one saved its place, and then searches it for flaws. */
export class Reader implements ReadingService {
  readonly #host: Host<RevisionAddress>;
  readonly #stored: StoredFile;
  readonly #whenReady: (() => void)[];

  constructor(host: Host<RevisionAddress>, stored: StoredFile, whenReady: (() => void)[]) {
    this.#host = host;
    this.#stored = stored;
    this.#whenReady = whenReady;
    host.jobs.handle('read', async ({ failures }) => ((await this.#read(failures)) ? undefined : { againAt: 0 }));
    host.jobs.handle('tell-model', () => this.#tellModel());
    host.jobs.handle('follow-up', async () => this.#followUp());
    host.jobs.handle('audit', async ({ failures }) => ((await this.#audit(failures)) ? undefined : { againAt: 0 }));
  }

  start(): void {
    if (this.#stored.status) return;
    this.#stored.change({ status: 'reading', progress: 0, schema: null });
    this.#host.jobs.add('read');
  }

  status(): ReadingStatus {
    const { audited: _, ...status } = this.#stored.status ?? { status: 'reading', progress: 0, schema: null };
    return status;
  }

  /** The search shares a thread with drawing, so it waits until the plans are drawn or someone asks for findings. */
  searchForFlaws(): void {
    const { status, audited } = this.#stored.status ?? {};
    if (status === 'ready' && !audited) this.#host.jobs.add('audit');
  }

  async #read(failures: number): Promise<boolean> {
    if (this.#stored.status?.status !== 'reading') return true;
    if (failures >= MOST_FAILURES) return this.#fail(UNREADABLE);
    let state: FileState;
    try {
      state = await this.#slice(isReady);
    } catch (error) {
      if (error instanceof IfcError) return this.#fail({ code: error.code, detail: error.message });
      throw error;
    }
    if (!isReady(state)) return false;
    this.#host.db.transaction(() => {
      this.#stored.change({ status: 'ready', progress: 1, schema: state.schema });
      this.#host.jobs.add('tell-model');
    });
    return true;
  }

  #fail(error: RevisionError): true {
    this.#host.db.transaction(() => {
      this.#stored.blobs.clear();
      this.#stored.change({ status: 'failed', error });
      this.#host.jobs.add('tell-model');
    });
    return true;
  }

  async #tellModel(): Promise<void> {
    const { env, address, jobs } = this.#host;
    const status = this.status();
    const told = modelAt(env, address).revisions.read(address.revision, status);
    const hasModel = await told.then(() => true, ignoreNotFound);
    if (hasModel && status.status === 'ready') jobs.add('follow-up', '', { at: Date.now() + HEAD_START });
  }

  #followUp(): void {
    this.#host.db.transaction(() => {
      this.#host.jobs.cancel('follow-up');
      for (const hook of this.#whenReady) hook();
    });
  }

  async #audit(failures: number): Promise<boolean> {
    if (failures >= MOST_FAILURES) {
      const detail = 'The search for flaws stopped at the same place on every try, so this list is not complete.';
      this.#stored.findings.add({ code: 'findings-incomplete', object: null, detail });
    } else if (!isAudited(await this.#slice(isAudited))) return false;
    this.#stored.change({ audited: true });
    return true;
  }

  #slice(enough: (state: FileState) => boolean): Promise<FileState> {
    const { env, address } = this.#host;
    const { store, findings } = this.#stored;
    return inTurn(async (turn) => {
      const reading = new Reading(store, (number, finding) => findings.put(number, finding));
      let steps = 0;
      for await (const saved of readUntil(enough, reading, () => bucketSource(env.FILES, sourceKey(address)))) {
        if (saved && !isReady(reading.state)) this.#advance(progressOf(reading.state));
        // Someone waits for every model, but seldom for its findings.
        const givesWay = turn.othersWait && isReady(reading.state);
        if (saved && (steps >= STEPS_IN_A_SLICE || givesWay)) break;
        steps++;
        await turn.pause();
      }
      return reading.state;
    });
  }

  #advance(progress: number): void {
    if (progress > this.status().progress) this.#stored.change({ progress });
  }
}
