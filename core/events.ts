import type { Edit } from './schemas/edits.ts';
import type { Comment, IssueEvent, IssueRecord, Place } from './schemas/issues.ts';
import type { Revision } from './schemas/revisions.ts';

/** Every event about an issue has these fields. */
interface AboutIssue {
  /** This is the issue, without its comments and viewpoints. */
  issue: IssueRecord;
  /** This has the names of the storey, space and object that the issue is pinned to. */
  place: Place;
  /** This names whoever caused the event. */
  by: string;
}

/** One event stands for many edits, and shows as many of them as fit in about 16 kB. */
interface AboutEdits {
  /** The edits belong to the model with this id. */
  model: string;
  /** The event stands for this many edits. */
  count: number;
  /** These are the first of the edits, which may be fewer than `count`. */
  edits: Edit[];
}

/** Every event about a revision has these fields. */
interface AboutRevision {
  /** The revision belongs to the model with this id. */
  model: string;
  /** This is the revision, with its `summary` or its `error`. */
  revision: Revision;
}

/** This maps each type of event to the data that it carries. */
export interface EventData {
  /** An issue was raised. */
  'issue.created': AboutIssue;
  /**
   * Fields of an issue changed, and `changes` has the old and the new value of each. Of `objects` it has the first 100,
   * and `truncated: true` if there were more.
   */
  'issue.updated': AboutIssue & { changes: IssueEvent['changes'] };
  /** An issue was deleted, or moved to the trash if `trashed` is set. Its final deletion then sends nothing. */
  'issue.deleted': AboutIssue & { trashed?: true };
  /** An issue came back from the trash. */
  'issue.restored': AboutIssue;
  /** A comment was added to an issue. */
  'comment.created': AboutIssue & { comment: Comment };
  /** Edits were accepted. All `count` of them are in the model's history, from `cursor` on. */
  'edit.created': AboutEdits & { cursor: string };
  /** Edits were taken back, by the user with the id `by`. The edits that they had replaced may be live again. */
  'edit.withdrawn': AboutEdits & { by: string };
  /** Edits came into conflict. */
  'edit.conflict': AboutEdits;
  /** An uploaded file has been read. */
  'revision.ready': AboutRevision;
  /** An uploaded file could not be read. */
  'revision.failed': AboutRevision;
}

type EventType = keyof EventData;

export const EVENT_TYPES = [
  'issue.created',
  'issue.updated',
  'issue.deleted',
  'issue.restored',
  'comment.created',
  'edit.created',
  'edit.withdrawn',
  'edit.conflict',
  'revision.ready',
  'revision.failed',
] as const satisfies readonly EventType[];

export type ProjectEvent = {
  [Type in EventType]: {
    type: Type;
    data: EventData[Type];
    /**
     * This names what brought the change in from outside, such as a tracker's id, so that it is not sent back there.
     */
    origin?: string;
  };
}[EventType];
