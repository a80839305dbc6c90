import type { EventData, ProjectEvent } from '../../../core/events.ts';
import type { Edit } from '../../../core/schemas/edits.ts';
import { projectAt } from '../../contracts/addresses.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { type EditLog, editOf } from './log.ts';

/** Edits made within this time share an event. */
const GATHER_FOR = 500;
/** An event costs several writes, so after one for many edits the next waits longer. */
const REST = { perEdit: 200, longest: 3000 };
const SHOWN_EDITS = 50;
const SHOWN_BYTES = 16_000;

function fitting(edits: Edit[]): Edit[] {
  let bytes = 0;
  return edits.filter((edit, i) => {
    bytes += JSON.stringify(edit).length;
    return i === 0 || bytes <= SHOWN_BYTES;
  });
}

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
}

/** Tells the project of new edits. The log is the outbox: only the position up to which it was told is kept. */
export class Announcer {
  readonly #deps: Dependencies;
  readonly #log: EditLog;
  /** The job waits, so a further edit need not write it again. */
  #isWaiting = false;
  #restsUntil = 0;

  constructor(deps: Dependencies, log: EditLog) {
    this.#deps = deps;
    this.#log = log;
    deps.db.migrate('announced-edits', { archive: ['announced_edits'] }, [
      'CREATE TABLE announced_edits (told INTEGER, telling INTEGER); INSERT INTO announced_edits VALUES (0, 0)',
    ]);
    deps.jobs.handle('announce-edits', () => this.#announce());
  }

  editsAdded(): void {
    if (this.#isWaiting) return;
    this.#deps.db.onCommit(() => {
      this.#isWaiting = true;
    });
    this.#deps.jobs.add('announce-edits', '', { at: Math.max(Date.now() + GATHER_FOR, this.#restsUntil) });
  }

  /** The event for the edits that the current file contradicts, of which there are `count`. */
  openConflicts(count: number): EventData['edit.conflict'] {
    const edits: Edit[] = [];
    for (
      let rows = this.#log.after(0, 500, { live: true });
      rows.length && edits.length < Math.min(count, SHOWN_EDITS);
    ) {
      edits.push(...rows.map(editOf).filter(({ state }) => state === 'conflict'));
      rows = this.#log.after(rows.at(-1)?.seq as number, 500, { live: true });
    }
    return { model: this.#deps.address.model, count, edits: fitting(edits.slice(0, SHOWN_EDITS)) };
  }

  async #announce(): Promise<{ againAt: number } | undefined> {
    const { db, env, address } = this.#deps;
    this.#isWaiting = false;
    // A retry tells of the same range, so that the project can recognise it.
    const { told, telling } = db.first<{ told: number; telling: number }>(
      'UPDATE announced_edits SET telling = iif(telling > told, telling, ?) RETURNING *',
      this.#log.lastSeq(),
    ) as { told: number; telling: number };
    this.#restsUntil = Date.now() + Math.min((telling - told) * REST.perEdit, REST.longest);
    if (telling > told)
      await projectAt(env, address).modelEvents.edited(address.model, telling, this.#eventsBetween(told, telling));
    db.run('UPDATE announced_edits SET told = ?', telling);
    if (this.#log.lastSeq() === telling) return;
    // Adding would keep the job due at once, and so make an event of every edit in a steady stream.
    this.#deps.jobs.cancel('announce-edits');
    this.#isWaiting = false;
    this.editsAdded();
  }

  #eventsBetween(after: number, upTo: number): ProjectEvent[] {
    const log = this.#log;
    const { model } = this.#deps.address;
    const count = upTo - after;
    const edits = fitting(log.present(log.after(after, Math.min(count, SHOWN_EDITS))));
    const created: ProjectEvent = { type: 'edit.created', data: { model, count, edits, cursor: String(after) } };
    const clashes = log.clashesBetween(after, upTo);
    if (!clashes.length) return [created];
    const clashing = fitting(log.present(clashes.slice(0, SHOWN_EDITS).flatMap((seq) => log.after(seq - 1, 1))));
    return [created, { type: 'edit.conflict', data: { model, count: clashes.length, edits: clashing } }];
  }
}
