import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import { revisionPrefix } from '../../contracts/files.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { deletePrefix } from '../../platform/r2.ts';
import type { RevisionFiles } from './revision-files.ts';
import type { RevisionStore, StoredRevision } from './revision-store.ts';

const DELETE_REVISION_JOB = 'delete-revision';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  store: RevisionStore;
  files: RevisionFiles;
  revisionAt: RevisionAt;
}

/** Deletes a revision's file and object. Its number, its units and the GlobalIds that it brought are kept. */
export class RevisionRemoval {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.jobs.handle(DELETE_REVISION_JOB, ({ key }) => this.#destroy(key));
  }

  async remove(id: string): Promise<void> {
    const { db, jobs, store, files } = this.#deps;
    // An earlier attempt may have been cut short.
    await jobs.runNow(DELETE_REVISION_JOB, id);
    const units = this.#requireDeletable(id).error ? {} : await files.units(id);
    db.transaction(() => {
      store.change(id, { stage: 'deleted', units, filename: '', summary: undefined });
      jobs.add(DELETE_REVISION_JOB, id);
    });
    await jobs.runNow(DELETE_REVISION_JOB, id);
  }

  #requireDeletable(id: string): StoredRevision {
    const { store } = this.#deps;
    const revision = store.get(id);
    if (revision.stage !== 'settled')
      throw new Problem(
        409,
        'revision-not-ready',
        `Revision ${revision.number} is still being read. Delete it after that.`,
      );
    if (id === store.current()?.id)
      throw new Problem(
        409,
        'current-revision',
        `Revision ${revision.number} is the current one. Restore an earlier one, or upload another file, first.`,
      );
    return revision;
  }

  async #destroy(id: string): Promise<void> {
    const { env, address, store, revisionAt } = this.#deps;
    for (const other of store.all()) await revisionAt(other.id).changes.forget(id).catch(ignoreNotFound);
    await revisionAt(id).destroy();
    await deletePrefix(env.FILES, revisionPrefix({ ...address, revision: id }));
  }
}
