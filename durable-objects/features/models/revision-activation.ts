import type { CurrentRevision, ModelMaps } from '../../../core/protocol/documents.ts';
import { projectAt } from '../../contracts/addresses.ts';
import type { EditCarryOver } from '../../contracts/edits.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from './revision-files.ts';
import type { RevisionStore, StoredRevision } from './revision-store.ts';
import { showRevision } from './show-revision.ts';

interface Dependencies {
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  room: Room<ModelMaps>;
  store: RevisionStore;
  files: RevisionFiles;
  revisionAt: RevisionAt;
  edits: EditCarryOver;
}

/** Takes up revisions that have been read, one at a time. Of two, the one whose upload started later ends up current. */
export function activateRevisions(deps: Dependencies): void {
  deps.jobs.handle('adopt', async () => {
    const revision = deps.store.nextUnsettled();
    if (!revision) return;
    if (revision.stage === 'read') await activate(deps, revision);
    await settle(deps, deps.store.require(revision.id));
    return deps.store.nextUnsettled() && { againAt: Date.now() };
  });
}

async function activate(deps: Dependencies, { id, number, schema, error }: StoredRevision): Promise<void> {
  const { store, room } = deps;
  const previous = store.current();
  if (error || !schema || (previous && previous.number > number)) return void store.change(id, { stage: 'adopted' });

  const next: CurrentRevision = { id, number, schema };
  const show = await showRevision(deps, next);
  const pairs = previous ? await deps.revisionAt(id).changes.reidentified(previous.id) : [];
  const renames = new Map(pairs.map(({ was, now }) => [was, now]));
  await room.exclusive(async () => {
    const carryOver = await deps.edits.prepare(next, renames);
    room.document.write(() => {
      store.makeCurrent(number, renames);
      show();
      store.change(id, { stage: 'adopted', summary: { ...carryOver(), reidentified: renames.size } });
    });
  });
}

/** Issues follow before the revision shows as ready. */
async function settle({ store, env, address, edits }: Dependencies, revision: StoredRevision): Promise<void> {
  const settled = store.present({ ...revision, stage: 'settled' });
  const conflicts = revision.summary?.conflict ? edits.openConflicts(revision.summary.conflict) : undefined;
  await projectAt(env, address).modelEvents.revisionSettled(address.model, settled, conflicts);
  store.change(revision.id, { stage: 'settled' });
}
