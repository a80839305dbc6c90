import type { CurrentRevision, ModelMaps } from '../../../core/protocol/documents.ts';
import { projectAt } from '../../contracts/addresses.ts';
import type { EditCarryOver } from '../../contracts/edits.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { LostObjectStore } from './lost-object-store.ts';
import { ObjectTracker } from './object-tracker.ts';
import type { RevisionFiles } from './revision-files.ts';
import { prepareRevisionWrite } from './revision-in-document.ts';
import type { RevisionStore, StoredRevision } from './revision-store.ts';

export const ACTIVATE_REVISIONS_JOB = 'adopt';

interface Dependencies {
  db: Database;
  env: Env;
  address: ModelAddress;
  room: Room<ModelMaps>;
  store: RevisionStore;
  lost: LostObjectStore;
  files: RevisionFiles;
  revisionAt: RevisionAt;
  edits: EditCarryOver;
}

/**
 * Registers the job that takes revisions from the stage `read` to `settled`, one at a time. Of two revisions, the one
 * whose upload started later ends up current.
 */
export function activateRevisions({ jobs, ...deps }: Dependencies & { jobs: Jobs }): void {
  const activation = new RevisionActivation(deps);
  jobs.handle(ACTIVATE_REVISIONS_JOB, () => activation.runNext());
}

class RevisionActivation {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async runNext(): Promise<{ againAt: number } | undefined> {
    const { store } = this.#deps;
    const revision = store.nextToFinish();
    if (!revision) return;
    if (revision.stage === 'read') await this.#activate(revision);
    await this.#reportToProject(store.get(revision.id));
    return store.nextToFinish() && { againAt: Date.now() };
  }

  /** Makes a revision current and carries the live edits over, unless it has failed or a later one is current. */
  async #activate({ id, number, schema, error, restoredFrom }: StoredRevision): Promise<void> {
    const { db, room, store, lost, files, revisionAt, edits } = this.#deps;
    const previous = store.current();
    if (error || !schema || (previous && previous.number > number)) return void store.change(id, { stage: 'adopted' });

    const next: CurrentRevision = { id, number, schema };
    const writeRevision = await prepareRevisionWrite({ room, files, revisionAt }, next);
    const tracker = previous && new ObjectTracker({ db, store, lost, revisionAt }, previous, next);
    const objects = (await tracker?.run(restoredFrom)) ?? { reidentified: 0 };
    await room.exclusive(async () => {
      const carryOver = await edits.prepare({ next, restoredFrom, changedIds: tracker?.changedIds ?? new Set() });
      room.document.write(() => {
        store.makeCurrent(number);
        lost.reset(number);
        writeRevision();
        store.change(id, { stage: 'adopted', summary: { ...carryOver(), ...objects } });
      });
    });
  }

  /** The stage changes only after the project has answered, so its issues are updated before the revision is ready. */
  async #reportToProject(revision: StoredRevision): Promise<void> {
    const { env, address, store, edits } = this.#deps;
    const finished = store.toApiRevision({ ...revision, stage: 'settled' });
    const conflicts = revision.summary?.conflict ? edits.conflictEvent(revision.summary.conflict) : undefined;
    const { summary } = await projectAt(env, address).modelEvents.revisionFinished(address.model, finished, conflicts);
    store.change(revision.id, { summary, stage: 'settled' });
  }
}
