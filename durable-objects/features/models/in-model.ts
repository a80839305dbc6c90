import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import { LostObjectStore } from './lost-object-store.ts';
import { ModelRemoval } from './model-removal.ts';
import { RevisionFiles } from './revision-files.ts';
import { RevisionRemoval } from './revision-removal.ts';
import { RevisionService } from './revision-service.ts';
import { RevisionStore } from './revision-store.ts';
import { UploadService } from './upload-service.ts';

export { activateRevisions } from './revision-activation.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  room: Room<ModelMaps>;
  revisionAt: RevisionAt;
}

interface Revisions {
  store: RevisionStore;
  lost: LostObjectStore;
  files: RevisionFiles;
  revisions: RevisionService;
  uploads: UploadService;
  removal: ModelRemoval;
}

export function openRevisions({ db, jobs, env, address, room, revisionAt }: Dependencies): Revisions {
  const store = new RevisionStore(db);
  const uploads = new UploadService({ db, jobs, env, address, store });
  const files = new RevisionFiles(revisionAt);
  const revisionRemoval = new RevisionRemoval({ db, jobs, env, address, store, files, revisionAt });
  return {
    store,
    uploads,
    lost: new LostObjectStore(db),
    files,
    revisions: new RevisionService({ db, jobs, env, address, store, removal: revisionRemoval, revisionAt }),
    removal: new ModelRemoval({ jobs, room, store, uploads, revisionAt }),
  };
}
