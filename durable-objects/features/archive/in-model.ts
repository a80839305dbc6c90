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
import { ACTIVATE_REVISIONS_JOB } from '../models/revision-activation.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import { prepareRevisionWrite } from '../models/revision-in-document.ts';
import { START_READING_JOB } from '../models/revision-service.ts';
import type { RevisionStore, StoredRevision } from '../models/revision-store.ts';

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

export class ModelArchive implements ModelArchiveApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async startReading(): Promise<void> {
    const { store, jobs, env, address } = this.#deps;
    for (const { id, stage } of store.all()) if (stage === 'receiving') store.remove(id);
    for (const { id, number, stage } of this.#revisionsWithoutError()) {
      if (!(await fromR2(env.FILES.head(fileKey('source', { ...address, revision: id })))))
        throw damagedArchive(`the file of revision ${number} is missing`);
      store.change(id, { geometry: 'pending', stage: stage === 'read' ? 'reading' : stage });
      jobs.add(START_READING_JOB, id);
      await jobs.runNow(START_READING_JOB, id);
    }
  }

  async restoreDocument(): Promise<{ revision: string | undefined } | 'waiting'> {
    const { store, room, edits, jobs, files, revisionAt } = this.#deps;
    for (const { id, number, stage } of this.#revisionsWithoutError()) {
      const { status, error } = await revisionAt(id).reading.status();
      if (status === 'reading') return 'waiting';
      if (error && stage !== 'reading') throw damagedArchive(`revision ${number} cannot be read (${error.detail})`);
    }
    return room.exclusive(async () => {
      const current = store.current();
      if (current) room.document.write(await prepareRevisionWrite({ room, files, revisionAt }, current));
      edits.writeAllToDocument();
      jobs.add(ACTIVATE_REVISIONS_JOB);
      return { revision: current?.id };
    });
  }

  #revisionsWithoutError(): StoredRevision[] {
    return this.#deps.store.all().filter(({ error }) => !error);
  }
}
