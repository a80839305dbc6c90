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
import { prepareCarryOver } from './carry-over.ts';
import { EditEventOutbox } from './edit-event-outbox.ts';
import { EditLog } from './edit-log.ts';
import { EditService } from './edit-service.ts';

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
  const outbox = new EditEventOutbox({ db, jobs, env, address, log });
  return {
    edits: new EditService({ room, store, files, revisions, log, outbox }),
    carryOver: {
      prepare: (next, renames) => prepareCarryOver({ room, files, log }, next, renames),
      conflictEvent: (count) => outbox.conflictEvent(count),
    },
  };
}
