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

/** Who makes a change. */
export interface Actor {
  /** A user's id, or the author's own text if `external`. */
  id: string;
  external?: boolean;
  /** What brought the change in from outside; passed on in its event. */
  origin?: string;
  /** When it was made, if not now. */
  at?: string;
}

export interface ResolvedPin {
  pin: Pin;
  place: Place;
  /** Why a new pin like this would be refused. One that was taken before stands regardless. */
  flaw?: string;
}

export interface CheckedExpectation {
  /** The id that its object has now; null if the file lacks it. */
  object: string | null;
  met: boolean;
}

/** `operation` is the id of the request. A repeat of it has no second effect. */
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

export interface ViewpointsApi {
  get(issue: string, id: string): Viewpoint;
  /** Its images must be in R2 already. A repeat returns the viewpoint that is there. */
  add(issue: string, viewpoint: Viewpoint, actor: Actor): Viewpoint;
}

export interface IssuePinsApi {
  /** Finds the space of each pin that has only a position. A model calls this when its geometry has ended. */
  placeWaiting(model: string): Promise<void>;
}

/** A model works out where pins are in its current revision. */
export interface PinResolverApi {
  resolve(pins: NewPin[]): Promise<ResolvedPin[]>;
  /** Resolves stored pins after a new revision. One whose object has moved to another storey leaves its old place. */
  follow(pins: Pin[]): Promise<ResolvedPin[]>;
  /** Tells whether the current file, without edits, has each value. */
  check(expectations: Expectation[]): Promise<CheckedExpectation[]>;
}
