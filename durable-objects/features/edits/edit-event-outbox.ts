import type { EventData, ProjectEvent } from '../../../core/events.ts';
import type { Edit } from '../../../core/schemas/edits.ts';
import { SECOND } from '../../../core/time.ts';
import { projectAt } from '../../contracts/addresses.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { EditLifecycle } from './edit-lifecycle.ts';
import { type EditLog, editOf } from './edit-log.ts';

/** Edits made within this time share an event. */
const BATCH_WINDOW_MS = 500;
/** An event costs several writes, so after one for many edits the next waits longer. */
const PAUSE_PER_EDIT_MS = 200;
const MAX_PAUSE_MS = 3 * SECOND;
/** An event lists at most this many of the edits that it counts. */
const MAX_EDITS_PER_EVENT = 50;
const MAX_EVENT_EDITS_LENGTH = 16_000;
const EDITS_PER_BATCH = 500;

/** Keeps the leading edits that fit in an event, and always the first. */
function trimToEventSize(edits: Edit[]): Edit[] {
  let length = 0;
  return edits.filter((edit, i) => {
    length += JSON.stringify(edit).length;
    return i === 0 || length <= MAX_EVENT_EDITS_LENGTH;
  });
}

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  log: EditLog;
  lifecycle: EditLifecycle;
}

/** Sends events for new edits to the project. The log serves as the queue, so only a position in it is stored. */
export class EditEventOutbox {
  readonly #deps: Dependencies;
  /** The job is scheduled, so a further edit need not write it again. */
  #isScheduled = false;
  #pausedUntil = 0;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    // `told` is the last seq that the project has confirmed, and `telling` the last one that is being sent.
    deps.db.migrate('announced-edits', { archive: ['announced_edits'] }, [
      'CREATE TABLE announced_edits (told INTEGER, telling INTEGER); INSERT INTO announced_edits VALUES (0, 0)',
    ]);
    deps.jobs.handle('announce-edits', () => this.#send());
    deps.jobs.handle<string>('announce-withdrawal', ({ key, payload: by }) => this.#sendWithdrawal(Number(key), by));
  }

  /** Schedules an event. Call it in the transaction that adds the edits. */
  editsAdded(): void {
    if (this.#isScheduled) return;
    this.#deps.db.onCommit(() => {
      this.#isScheduled = true;
    });
    this.#deps.jobs.add('announce-edits', '', { at: Math.max(Date.now() + BATCH_WINDOW_MS, this.#pausedUntil) });
  }

  /** Schedules the event for a withdrawal. Call it in the transaction that carries it out. */
  editsWithdrawn(withdrawal: number, by: string): void {
    this.#deps.jobs.add('announce-withdrawal', String(withdrawal), { payload: by });
  }

  conflictEvent(count: number): EventData['edit.conflict'] {
    const { log, address } = this.#deps;
    const edits: Edit[] = [];
    let batch = log.after(0, EDITS_PER_BATCH, { live: true });
    while (batch.length && edits.length < Math.min(count, MAX_EDITS_PER_EVENT)) {
      edits.push(...batch.map(editOf).filter(({ state }) => state === 'conflict'));
      batch = log.after(batch.at(-1)?.seq as number, EDITS_PER_BATCH, { live: true });
    }
    return { model: address.model, count, edits: trimToEventSize(edits.slice(0, MAX_EDITS_PER_EVENT)) };
  }

  async #send(): Promise<{ againAt: number } | undefined> {
    const { db, jobs, env, address, log } = this.#deps;
    this.#isScheduled = false;
    // A retry sends the same range, so that the project can recognise it.
    const { told: sentUpTo, telling: sendingUpTo } = db.first<{ told: number; telling: number }>(
      'UPDATE announced_edits SET telling = iif(telling > told, telling, ?) RETURNING *',
      log.lastSeq(),
    ) as { told: number; telling: number };
    this.#pausedUntil = Date.now() + Math.min((sendingUpTo - sentUpTo) * PAUSE_PER_EDIT_MS, MAX_PAUSE_MS);
    if (sendingUpTo > sentUpTo)
      await projectAt(env, address).modelEvents.editsAdded(
        address.model,
        sendingUpTo,
        this.#eventsBetween(sentUpTo, sendingUpTo),
      );
    db.run('UPDATE announced_edits SET told = ?', sendingUpTo);
    if (log.lastSeq() === sendingUpTo) return;
    // Without cancelling, the job would stay due at once, and so make an event of every edit in a steady stream.
    jobs.cancel('announce-edits');
    this.#isScheduled = false;
    this.editsAdded();
  }

  async #sendWithdrawal(withdrawal: number, by: string): Promise<void> {
    const { env, address, jobs, log, lifecycle } = this.#deps;
    // Listeners should hear of an edit before they hear that it was withdrawn.
    await jobs.runNow('announce-edits');
    const ids = lifecycle.idsAffectedBy(withdrawal, 'withdrawn');
    const edits = trimToEventSize(
      log.toApiEdits(ids.slice(0, MAX_EDITS_PER_EVENT).flatMap((id) => log.find(id) ?? [])),
    );
    await projectAt(env, address).modelEvents.editsWithdrawn(withdrawal, {
      model: address.model,
      count: ids.length,
      edits,
      by,
    });
  }

  #eventsBetween(after: number, upTo: number): ProjectEvent[] {
    const { log, address } = this.#deps;
    const { model } = address;
    const count = upTo - after;
    const edits = trimToEventSize(log.toApiEdits(log.after(after, Math.min(count, MAX_EDITS_PER_EVENT))));
    const created: ProjectEvent = { type: 'edit.created', data: { model, count, edits, cursor: String(after) } };
    const conflictSeqs = log.conflictSeqsBetween(after, upTo);
    if (!conflictSeqs.length) return [created];
    const conflicting = trimToEventSize(
      log.toApiEdits(conflictSeqs.slice(0, MAX_EDITS_PER_EVENT).flatMap((seq) => log.after(seq - 1, 1))),
    );
    return [created, { type: 'edit.conflict', data: { model, count: conflictSeqs.length, edits: conflicting } }];
  }
}
