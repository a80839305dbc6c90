import type { Principal } from '../../core/roles.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type {
  Comment,
  Expectation,
  Issue,
  IssueChanges,
  IssueEvent,
  IssueFilter,
  NewComment,
  NewIssue,
  NewPin,
  Pin,
  Place,
} from '../../core/schemas/issues.ts';
import type { Viewpoint } from '../../core/schemas/viewpoints.ts';
import type { FileKind } from '../platform/file-kind.ts';

export const ISSUE_FILES = {
  /** A viewpoint's snapshot or bitmap is stored before the row that names it. */
  issueImage: { path: 'issues/{issue}/{id}', archive: true },
} as const satisfies Record<string, FileKind>;

/** An actor is whoever makes a change. */
export interface Actor {
  /** This is a user's id, or the author's own text if `external` is set. */
  id: string;
  external?: boolean;
  /** Names what brought the change in from outside. The change's event carries it on. */
  origin?: string;
  /** The change was made at this time. The default is now. */
  at?: string;
}

/** The service itself is the author of what revisions and checks do to issues. */
export const SERVER_ACTOR: Actor = { id: 'storeyboard' };

/** Holds a pin that a model has completed, with the names of its storey, space and object. */
export interface ResolvedPin {
  pin: Pin;
  place: Place;
  /** Tells why a new pin like this would be refused. A pin that is already stored stays regardless. */
  invalidReason?: string;
}

/** Holds a pin as it was in the revision on which it was made. Each later revision places the pin anew from this. */
export interface PinOrigin extends Pick<ResolvedPin, 'pin' | 'place'> {
  /** The pin was on its object's own storey, and so follows the object to another. */
  isOnObjectStorey?: boolean;
  /** The revisions with these numbers took the pin to another storey. An orphan stays where the last one put it. */
  moves?: (Pick<ResolvedPin, 'pin' | 'place'> & { revision: number })[];
}

/** `origin` is left out if no revision has come since the pin was made. */
export interface StoredPin extends Pick<ResolvedPin, 'pin' | 'place'> {
  origin?: PinOrigin;
  /** Its issue has just left the trash, where it may have missed several revisions. */
  wasTrashed?: boolean;
}

export interface CheckedExpectation {
  /** The object has this id now. It is null if the file lacks the object. */
  object: string | null;
  met: boolean;
}

/** Carries out what users do to issues. `operation` is the id of the request, whose repeat has no second effect. */
export interface IssuesApi {
  create(issue: NewIssue, principal: Principal, operation: string): Promise<Issue>;
  update(id: string, changes: IssueChanges, principal: Principal, operation: string): Promise<Issue>;
  remove(id: string, principal: Principal): void;
  get(id: string): Issue;
  list(query: IssueFilter & PageQuery): Page<Issue>;
  history(id: string, query: PageQuery): Page<IssueEvent>;
  comment(issue: string, comment: NewComment, principal: Principal, operation: string): Promise<Comment>;
  changeComment(issue: string, id: string, changes: Pick<NewComment, 'text'>, principal: Principal): Comment;
  removeComment(issue: string, id: string, principal: Principal): void;
  removeViewpoint(issue: string, id: string, principal: Principal): void;
}

/** Stores and serves the viewpoints of issues. */
export interface ViewpointsApi {
  get(issue: string, id: string): Viewpoint;
  /** Adds a viewpoint whose images are in R2 already. A repeat returns the viewpoint that is there. */
  add(issue: string, viewpoint: Viewpoint, actor: Actor): Viewpoint;
}

/** A model has its project update the issues' pins through this. */
export interface IssuePinsApi {
  /** Finds the space of each pin that has only a position. A model calls this when its geometry has ended. */
  locateInSpaces(model: string): Promise<void>;
}

/** A model works out where pins are in its current revision. */
export interface PinResolverApi {
  /** Completes each pin with its storey, space and path. The results are in the order of the pins. */
  resolve(pins: NewPin[]): Promise<ResolvedPin[]>;
  /**
   * Places stored pins in the current revision. One whose object has moved to another storey leaves its old place.
   * With `isNewRevision`, a pin that has no origin gets one.
   */
  place(pins: StoredPin[], isNewRevision: boolean): Promise<StoredPin[]>;
  /** Returns the ids that these objects have now. It leaves out those that have not changed. */
  renamedIds(ids: string[]): Promise<Map<string, string>>;
  /** Tells whether the current file, without edits, has each value. */
  checkExpectations(expectations: Expectation[]): Promise<CheckedExpectation[]>;
}
