import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { EditCarryOver, EditsApi, LiveEdits } from '../../contracts/edits.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import { CarryOver } from './carry-over.ts';
import { EditCapacity } from './edit-capacity.ts';
import { EditEventOutbox } from './edit-event-outbox.ts';
import { EditIntake } from './edit-intake.ts';
import { EditLifecycle } from './edit-lifecycle.ts';
import { EditLog } from './edit-log.ts';
import { EditService } from './edit-service.ts';
import { EditWithdrawer } from './edit-withdrawer.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  room: Room<ModelMaps>;
  store: RevisionStore;
  files: RevisionFiles;
  revisions: RevisionService;
}

interface EditServices {
  edits: EditsApi & LiveEdits;
  carryOver: EditCarryOver;
}

export function openEdits({ db, jobs, env, address, room, store, files, revisions }: Dependencies): EditServices {
  const log = new EditLog(db);
  const lifecycle = new EditLifecycle(db, log);
  const capacity = new EditCapacity(log, room);
  const outbox = new EditEventOutbox({ db, jobs, env, address, log, lifecycle });
  const withdrawer = new EditWithdrawer({ db, store, files, log, lifecycle, capacity });
  const intake = new EditIntake({ room, store, files, log, lifecycle, capacity, withdrawer, outbox });
  return {
    edits: new EditService({ room, revisions, log, lifecycle, withdrawer, intake }),
    carryOver: {
      async prepare(change) {
        const carryOver = new CarryOver({ room, store, files, log, lifecycle, capacity }, change);
        await carryOver.compare();
        return () => carryOver.store();
      },
      conflictEvent: (count) => outbox.conflictEvent(count),
    },
  };
}
