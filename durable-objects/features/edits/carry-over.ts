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
import { type EditLog, editOf } from './edit-log.ts';
import { writeStateToDocument } from './edits-in-document.ts';

const OBJECTS_PER_BATCH = 200;

type StateCounts = Record<EditState, number>;

/** An edit that was `applied` in the previous revision is retired, which leaves it only in the history. */
type NextState = StateAgainstFile | 'retired';

interface Dependencies {
  room: Room<ModelMaps>;
  files: RevisionFiles;
  log: EditLog;
}

/** Implements `EditCarryOver.prepare`. It reads a few objects at a time, to keep memory low. */
export async function prepareCarryOver(
  { room, files, log }: Dependencies,
  next: CurrentRevision,
  renames: Map<string, string>,
): Promise<() => StateCounts> {
  const units = await files.units(next.id);
  const nextStates = new Map<number, NextState>();
  for (const objects of batchesOf(log.editedObjects(), OBJECTS_PER_BATCH)) {
    const live = log.liveOf(objects);
    const edits = withConflicts(
      live.map((logged) => ({ ...editOf(logged), object: renames.get(logged.object) ?? logged.object, logged })),
    );
    const properties = await files.properties(next.id, edits);
    for (const edit of edits) {
      const { seq, annotations } = edit.logged;
      const inFile = properties.get(edit);
      // A value that only comes from a type which is itself being edited would not last.
      const inheritsChangingValue =
        inFile?.typeId &&
        !inFile.own &&
        !edit.remove &&
        hasDifferingTypeEdit(log, { ...edit, object: inFile.typeId }, inFile.inherited?.value);
      const state = stateAgainstFile({ ...edit, seen: annotations.seen }, inFile, units);
      if (edit.state === 'applied') nextStates.set(seq, 'retired');
      else nextStates.set(seq, state === 'applied' && inheritsChangingValue ? 'pending' : state);
    }
  }

  return () => {
    for (const [was, now] of renames) log.renameObject(was, now);
    const counts: StateCounts = { applied: 0, pending: 0, conflict: 0, orphaned: 0 };
    for (const objects of batchesOf(log.editedObjects(), OBJECTS_PER_BATCH)) {
      const carried = log.liveOf(objects).map((edit) => {
        const nextState = nextStates.get(edit.seq) as NextState;
        if (nextState === 'retired') log.retire(edit.seq, next.number);
        else if (nextState !== edit.state) log.setState(edit.seq, nextState);
        return nextState === 'retired' ? { ...edit, live: false } : { ...edit, state: nextState };
      });
      for (const edit of carried) writeStateToDocument(room.document, edit);
      for (const edit of carried) if (edit.live) counts[editOf(edit).state]++;
    }
    return counts;
  };
}

/** Tells whether a live edit of a type, not yet in the file, would change the value that the type passes on. */
function hasDifferingTypeEdit(log: EditLog, address: PropertyAddress, value: unknown): boolean {
  return log
    .liveOfProperty(address)
    .some(({ record, state }) => state !== 'applied' && editValueFingerprint(record) !== valueFingerprint(value));
}
