import {
  editValueFingerprint,
  type PropertyInFile,
  type StateAgainstFile,
  stateAgainstFile,
  valueFingerprint,
} from '../../../core/edits/file-state.ts';
import { type EditLog, editOf, type LoggedEdit } from './edit-log.ts';

/** Holds what one file says about an edit's property. `inFile` is undefined if the file lacks the object. */
export interface FileEvidence {
  inFile: PropertyInFile | undefined;
  units: Record<string, string>;
  /** These are the ids of the revisions that hold this upload. */
  revisions: Set<string>;
}

const compare = (logged: LoggedEdit, { inFile, units }: FileEvidence): StateAgainstFile =>
  stateAgainstFile({ ...editOf(logged), seen: logged.annotations.seen }, inFile, units);

/** Gives the state that a logged edit has against a file. */
export function judgeEdit(log: EditLog, logged: LoggedEdit, evidence: FileEvidence): StateAgainstFile {
  const state = compare(logged, evidence);
  const { inFile } = evidence;
  const { set, name, remove, revision } = logged.record;
  // A file cannot adopt an edit that was made on it.
  if (state === 'applied' && evidence.revisions.has(revision)) return 'pending';
  if (state !== 'applied' || remove || !inFile?.typeId || inFile.own) return state;
  // A value that only comes from a type which is itself being edited would not last.
  const inherited = valueFingerprint(inFile.inherited?.value);
  const typeChanges = log
    .liveOfProperty({ object: inFile.typeId, set, name })
    .some((edit) => edit.state !== 'applied' && editValueFingerprint(edit.record) !== inherited);
  return typeChanges ? 'pending' : state;
}

/** Tells whether a file has gone back to the value that an edit corrected. */
export const isCorrectionLost = (logged: LoggedEdit, evidence: FileEvidence): boolean =>
  compare(logged, evidence) === 'pending';
