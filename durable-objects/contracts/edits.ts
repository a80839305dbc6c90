import type { EventData } from '../../core/events.ts';
import type { CurrentRevision } from '../../core/protocol/documents.ts';
import type { Principal } from '../../core/roles.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type {
  AcceptedEdits,
  Edit,
  EditRecord,
  EditState,
  HistoryEntry,
  NewEdit,
  WithdrawalRequest,
  WithdrawnEdits,
} from '../../core/schemas/edits.ts';

/** Tells who submits edits, and in which request. */
export interface Submission {
  by: string;
  /** An edit without an id gets one made from this id of the request. */
  operation: string;
  dryRun?: boolean;
  source?: EditRecord['source'];
}

/** The problem of a refused submission lists one of these under `errors` for each bad edit. */
export interface EditError {
  index: number;
  code: string;
  detail: string;
}

/** This is as much of a live edit as decides a value. */
export type SnapshotEdit = Pick<
  Edit,
  'id' | 'object' | 'set' | 'name' | 'value' | 'type' | 'kind' | 'remove' | 'state'
>;

/** Names a state of a model by its revision's number and the sequence numbers of its latest edit and withdrawal. */
export interface ModelVersion {
  revision: number;
  edit: number;
  withdrawal: number;
}

/** Accepts and lists a model's edits. */
export interface EditsApi {
  /** Takes all of the edits or none. The problem of a refusal lists each bad edit. */
  submit(edits: NewEdit[], submission: Submission): Promise<AcceptedEdits>;
  /** Takes back all of the live edits or none. `operation` is the id of the request. */
  withdraw(request: WithdrawalRequest, principal: Principal, operation: string): Promise<WithdrawnEdits>;
  /** Lists the live edits, oldest first. */
  list(query: PageQuery & { object?: string }): Page<Edit>;
  /** Lists every edit that was ever accepted, oldest first. */
  history(query: PageQuery & { object?: string }): Page<HistoryEntry>;
  /** Returns the current revision with all live edits, at one moment. Their states include conflicts between edits. */
  snapshot(): { revision: CurrentRevision; edits: SnapshotEdit[] };
}

/** Other features in a model's object reach its edits through this. */
export interface LiveEdits extends Pick<EditsApi, 'submit' | 'snapshot'> {
  /** Returns the live edits of these objects or types, by object. Their states include conflicts between edits. */
  liveOf(objects: string[]): Map<string, Edit[]>;
  /** Returns the edits that were live at a version, by the objects' present ids. All count as pending or conflict. */
  liveAt(version: ModelVersion, objects: string[]): Map<string, Edit[]>;
  /** Returns the length of these objects' live records, as JSON. */
  liveLengthOf(objects: string[]): number;
  version(): ModelVersion;
  /** Writes every live edit into the live document, which an import leaves empty. Hold the room's lock. */
  writeAllToDocument(): void;
}

/** Describes a model's switch to another revision. */
export interface RevisionSwitch {
  next: CurrentRevision;
  /** The new revision has the file of the revision with this number. */
  restoredFrom?: number;
  /** Edits that are on one of these ids may belong to another in the new file. */
  changedIds: Set<string>;
}

export type EditCounts = Record<EditState | 'returned' | 'notReturned', number>;

/** Takes the live edits along when a model switches to a new revision. */
export interface EditCarryOver {
  /**
   * Compares the edits with the new file. The returned function stores their states and counts them, and must run in
   * the transaction of the switch. Hold the room's lock throughout.
   */
  prepare(change: RevisionSwitch): Promise<() => EditCounts>;
  /** Makes the event for the edits that the current file contradicts, of which there are `count`. */
  conflictEvent(count: number): EventData['edit.conflict'];
}
