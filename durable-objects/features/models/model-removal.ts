import { batchesOf } from '../../../core/collections.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { ModelRemovalApi } from '../../contracts/models.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionStore } from './revision-store.ts';
import type { UploadService } from './upload-service.ts';

const REVISIONS_PER_BATCH = 10;

interface Dependencies {
  jobs: Jobs;
  room: Room<ModelMaps>;
  store: RevisionStore;
  uploads: UploadService;
  revisionAt: RevisionAt;
}

export class ModelRemoval implements ModelRemovalApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async prepare(): Promise<void> {
    const { jobs, room, store, uploads, revisionAt } = this.#deps;
    room.closeAsDeleted();
    await jobs.stop();
    for (const revisions of batchesOf(store.allIds(), REVISIONS_PER_BATCH))
      await Promise.all(revisions.map((id) => revisionAt(id).destroy()));
    await uploads.abortAllMultiparts();
  }
}
