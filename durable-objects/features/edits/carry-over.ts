import { batchesOf } from '../../../core/collections.ts';
import {
  editValueFingerprint,
  type StateAgainstFile,
  stateAgainstFile,
  valueFingerprint,
} from '../../../core/edits/file-state.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import type { CurrentRevision, ModelMaps } from '../../../core/protocol/documents.ts';
import type { EditState, PropertyAddress } from '../../../core/schemas/edits.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { EditLog } from './log.ts';
import { editOf } from './log.ts';
import { showState } from './states.ts';

const OBJECTS_AT_ONCE = 200;

type Tally = Record<EditState, number>;

interface Dependencies {
  room: Room<ModelMaps>;
  files: RevisionFiles;
  log: EditLog;
}

/**
 * Judges each live edit against a new file, a few objects at a time. The function that it gives stores the verdicts
 * and counts them. The caller holds the room's lock throughout.
 */
export async function prepareCarryOver(
  deps: Dependencies,
  next: CurrentRevision,
  renames: Map<string, string>,
): Promise<() => Tally> {
  const { log, files, room } = deps;
  const units = await files.units(next.id);
  const verdicts = new Map<number, StateAgainstFile | 'retired'>();
  for (const objects of batchesOf(log.editedObjects(), OBJECTS_AT_ONCE)) {
    const live = log.liveOf(objects);
    const edits = withConflicts(
      live.map((logged) => ({ ...editOf(logged), object: renames.get(logged.object) ?? logged.object, logged })),
    );
    const facts = await files.facts(next.id, edits);
    for (const edit of edits) {
      const { seq, particulars } = edit.logged;
      const fact = facts.get(edit);
      // A value that only comes from a type which is itself being edited would not last.
      const isBorrowed =
        fact?.typeId &&
        !fact.own &&
        !edit.remove &&
        typeWouldChangeIt(deps, { ...edit, object: fact.typeId }, fact.inherited?.value);
      const state = stateAgainstFile({ ...edit, seen: particulars.seen }, fact, units);
      verdicts.set(seq, edit.state === 'applied' ? 'retired' : state === 'applied' && isBorrowed ? 'pending' : state);
    }
  }

  return () => {
    for (const [was, now] of renames) log.rename(was, now);
    const tally: Tally = { applied: 0, pending: 0, conflict: 0, orphaned: 0 };
    for (const objects of batchesOf(log.editedObjects(), OBJECTS_AT_ONCE)) {
      const carried = log.liveOf(objects).map((edit) => {
        const verdict = verdicts.get(edit.seq) as StateAgainstFile | 'retired';
        if (verdict === 'retired') log.retire(edit.seq, next.number);
        else if (verdict !== edit.state) log.setState(edit.seq, verdict);
        return verdict === 'retired' ? { ...edit, live: false } : { ...edit, state: verdict };
      });
      for (const edit of carried) showState(room.document, edit);
      for (const edit of carried) if (edit.live) tally[editOf(edit).state]++;
    }
    return tally;
  };
}

function typeWouldChangeIt({ log }: Dependencies, address: PropertyAddress, value: unknown): boolean {
  return log
    .rivalsOf(address)
    .some(({ record, state }) => state !== 'applied' && editValueFingerprint(record) !== valueFingerprint(value));
}
