export { DEFAULT_STATUSES, isDone } from '../../core/issues.ts';
export { LIMITS } from '../../core/limits.ts';
export type { CurrentRevision } from '../../core/protocol/documents.ts';
export { allows, ROLES, type Role } from '../../core/roles.ts';
export type { Me, MintedToken, Model, NewToken, Project, Token, User } from '../../core/schemas/access.ts';
export type { Point } from '../../core/schemas/common.ts';
export type {
  AcceptedEdits,
  Edit,
  EditEvent,
  EditRecord,
  EditState,
  EditValue,
  HistoryEntry,
  NewEdit,
  PropertyAddress,
  WithdrawalRecord,
  WithdrawalRequest,
  WithdrawnEdits,
} from '../../core/schemas/edits.ts';
export type {
  Action,
  Comment,
  Dispute,
  Expectation,
  Issue,
  IssueChanges,
  IssueEvent,
  IssueFilter,
  IssueLists,
  IssueObject,
  IssueRecord,
  NewComment,
  NewIssue,
  NewPin,
  Pin,
  Place,
} from '../../core/schemas/issues.ts';
export type {
  Classification,
  FileObject,
  Finding,
  Material,
  ModelObject,
  Node,
  ObjectFilter,
  ObjectOutline,
  Property,
  PropertyKind,
  PropertyTemplate,
  PropertyValue,
  Reference,
  Sets,
  SetTemplate,
  Structure,
} from '../../core/schemas/objects.ts';
export type { IfcSchema, Revision, RevisionSummary, Upload } from '../../core/schemas/revisions.ts';
export type { TrashEntry, TrashedProject } from '../../core/schemas/trash.ts';
export type { Camera, Component, NewViewpoint, Viewpoint } from '../../core/schemas/viewpoints.ts';
export { displayName, isSpace, isStorey, pathOf } from '../../core/structure.ts';
export { TRASH_DAYS } from '../../core/trash.ts';
export { Storeyboard } from './client.ts';
export { StoreyboardError } from './errors.ts';
export type { UploadSource } from './http/parts.ts';
export type { CallOptions, FileData, TokenSource } from './http/transport.ts';
export type { Board, LiveComment, LiveIssue } from './live/board.ts';
export type { StoreyboardOptions } from './live/environment.ts';
export type { LiveStatus } from './live/live-document.ts';
export type { Conflict, LiveEdit } from './live/live-edits.ts';
export type { Refused } from './live/outbox.ts';
export type { Peer, Presence, PresenceState } from './live/presence.ts';
export type { RefusedRecord, Review, ValueChange } from './live/review.ts';
export type { LocalStore } from './live/store.ts';
export type * from './model/changes.ts';
export type * from './model/checks.ts';
export type { ModelClient } from './model/index.ts';
export type { ObjectQuery } from './model/objects.ts';
export type * from './model/plans.ts';
export type * from './model/sheets.ts';
export type { UploadOptions, UploadProgress } from './model/upload.ts';
export type * from './project/archive.ts';
export type * from './project/bcf.ts';
export type { ProjectClient } from './project/index.ts';
export type * from './project/requirements.ts';
export type * from './project/trackers.ts';
export type * from './project/webhooks.ts';
export type { PropertyName, SetName, StandardSets, ValueOf } from './standard.ts';
