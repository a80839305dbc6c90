import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { ModelArchiveApi } from '../../contracts/archive.ts';
import type { LiveEdits } from '../../contracts/edits.ts';
import { fileKey } from '../../contracts/files.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { fromR2 } from '../../platform/r2.ts';
import { damagedArchive } from '../../platform/table-dump.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionStore, StoredRevision } from '../models/revision-store.ts';
import { showRevision } from '../models/show-revision.ts';

interface Dependencies {
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  room: Room<ModelMaps>;
  store: RevisionStore;
  files: RevisionFiles;
  revisionAt: RevisionAt;
  edits: LiveEdits;
}

/** Brings a model back to life once its tables and files have come out of an archive. Each step may be repeated. */
export class ModelArchive implements ModelArchiveApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async reread(): Promise<void> {
    const { store, jobs, env, address } = this.#deps;
    for (const { id, stage } of store.all()) if (stage === 'receiving') store.remove(id);
    for (const { id, number, stage } of this.#readable()) {
      if (!(await fromR2(env.FILES.head(fileKey('source', { ...address, revision: id })))))
        throw damagedArchive(`the file of revision ${number} is missing`);
      store.change(id, { geometry: 'pending', stage: stage === 'read' ? 'reading' : stage });
      jobs.add('start-reading', id);
      await jobs.finish('start-reading', id);
    }
  }

  /** Fills the live document once every revision has been read, and gives the current one. Until then, `waiting`. */
  async reopen(): Promise<{ revision: string | undefined } | 'waiting'> {
    const { store, room, edits, jobs, revisionAt } = this.#deps;
    for (const { id, number, stage } of this.#readable()) {
      const { status, error } = await revisionAt(id).reading.status();
      if (status === 'reading') return 'waiting';
      if (error && stage !== 'reading') throw damagedArchive(`revision ${number} cannot be read (${error.detail})`);
    }
    return room.exclusive(async () => {
      const current = store.current();
      if (current) room.document.write(await showRevision(this.#deps, current));
      edits.showAll();
      jobs.add('adopt');
      return { revision: current?.id };
    });
  }

  #readable(): StoredRevision[] {
    return this.#deps.store.all().filter(({ error }) => !error);
  }
}
