import { fingerprint } from '../../../core/fingerprint.ts';
import { matchesFilter, samePin, uniqueObjects } from '../../../core/issues.ts';
import { cursorPosition, MAX_PAGE_LENGTH, toPage } from '../../../core/paging.ts';
import { idTaken, Problem, resultOrProblem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import { allows, type Principal } from '../../../core/roles.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import {
  Action,
  type Comment,
  type Issue,
  type IssueChanges,
  type IssueEvent,
  type IssueFilter,
  type IssueRecord,
  type NewComment,
  type NewIssue,
  type NewPin,
} from '../../../core/schemas/issues.ts';
import type { IssuesApi, ResolvedPin } from '../../contracts/issues.ts';
import type { Database } from '../../platform/database.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from './comment-store.ts';
import type { Disputes } from './disputes.ts';
import type { IssueHistory } from './issue-history.ts';
import { type IssuePins, NO_PLACE } from './issue-pins.ts';
import type { IssueFields, IssueStore } from './issue-store.ts';
import type { ViewpointStore } from './viewpoint-store.ts';

type ResolvedPins = Map<NewPin, ResolvedPin | Problem>;

/** Throws unless the user is an admin or the author. Nobody counts as the author of what came from outside. */
export function requireAuthorOrAdmin(
  { author, external }: Pick<Comment, 'author' | 'external'>,
  { user, role }: Principal,
  noun: string,
): void {
  if (!allows(role, 'admin') && (external || author !== user.id))
    throw new Problem(403, 'forbidden', `Only its author or an admin may change or delete this ${noun}.`);
}

interface Dependencies {
  db: Database;
  room: Room<ProjectMaps>;
  history: IssueHistory;
  issues: IssueStore;
  comments: CommentStore;
  viewpoints: ViewpointStore;
  pins: IssuePins;
  disputes: Disputes;
}

/** Turns a request and a record from a socket into the same kind of action, and carries each action out once. */
export class IssueService implements IssuesApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, room } = deps;
    // `mark` holds the action's fingerprint, which tells a repeat from another action with the same id.
    db.migrate('actions', { archive: ['actions'] }, [
      'CREATE TABLE actions (id TEXT PRIMARY KEY, mark TEXT NOT NULL) WITHOUT ROWID',
    ]);
    room.setRules({
      map: 'actions',
      role: 'reviewer',
      schemaOf: () => Action,
      isSaved: (id) => this.#storedFingerprint(id) !== undefined,
      prepare: async (actions) => {
        const pins = await this.#resolvePins(actions, { keepsRemovedModels: true });
        // Yjs orders only within one client id, and another tab may have made the issue.
        const ordered = actions.toSorted((a, b) => Number(b.kind === 'create') - Number(a.kind === 'create'));
        return () => {
          const refused = new Map<string, Problem>();
          for (const action of ordered) {
            const problem = resultOrProblem(() => this.#apply(action, pins));
            if (problem) refused.set(action.id, problem);
            room.document.delete('actions', action.id);
          }
          return refused;
        };
      },
    });
  }

  async create({ id, ...fields }: NewIssue, { user }: Principal, operation: string): Promise<Issue> {
    await this.#applyRequest({ id: operation, kind: 'create', issue: id ?? operation, fields, by: user.id });
    return this.get(id ?? operation);
  }

  async update(id: string, fields: IssueChanges, { user }: Principal, operation: string): Promise<Issue> {
    await this.#applyRequest({ id: operation, kind: 'update', issue: id, fields, by: user.id });
    return this.get(id);
  }

  async comment(issue: string, fields: NewComment, { user }: Principal, operation: string): Promise<Comment> {
    // Only a request is refused for this. A comment that was written offline outlives its viewpoint, as stored ones do.
    if (fields.viewpoint && !this.#storedFingerprint(operation)) this.#deps.viewpoints.get(issue, fields.viewpoint);
    await this.#applyRequest({ id: operation, kind: 'comment', issue, fields, by: user.id });
    return this.#deps.comments.get(issue, operation);
  }

  changeComment(issue: string, id: string, { text }: Pick<NewComment, 'text'>, principal: Principal): Comment {
    const { comments } = this.#deps;
    const comment = comments.get(issue, id);
    requireAuthorOrAdmin(comment, principal, 'comment');
    return comments.change(issue, id, { text, viewpoint: comment.viewpoint }, principal.user);
  }

  removeComment(issue: string, id: string, principal: Principal): void {
    requireAuthorOrAdmin(this.#deps.comments.get(issue, id), principal, 'comment');
    this.#deps.comments.remove(issue, id, principal.user);
  }

  removeViewpoint(issue: string, id: string, principal: Principal): void {
    requireAuthorOrAdmin({ ...this.#deps.viewpoints.get(issue, id), external: false }, principal, 'viewpoint');
    this.#deps.viewpoints.remove(issue, id, principal.user);
  }

  remove(id: string, principal: Principal): void {
    const { issues } = this.#deps;
    requireAuthorOrAdmin(issues.findTrashed(id) ?? issues.get(id), principal, 'issue');
    issues.remove(id, principal.user);
  }

  get(id: string): Issue {
    return this.#withDetails(this.#deps.issues.get(id));
  }

  list({ limit, cursor, ...filter }: IssueFilter & PageQuery): Page<Issue> {
    const found = this.#deps.issues.each(cursorPosition({ cursor })).filter((issue) => matchesFilter(issue, filter));
    return toPage(found, {
      limit,
      maxLength: MAX_PAGE_LENGTH,
      cursorOf: ({ number }) => number,
      itemOf: (issue) => this.#withDetails(issue),
    });
  }

  history(id: string, query: PageQuery): Page<IssueEvent> {
    this.#deps.issues.get(id);
    return this.#deps.history.page(id, query);
  }

  #withDetails(issue: IssueRecord): Issue {
    return {
      ...issue,
      comments: this.#deps.comments.ofIssue(issue.id),
      viewpoints: issue.viewpointCount ? this.#deps.viewpoints.ofIssue(issue.id) : [],
    };
  }

  #storedFingerprint(action: string): string | undefined {
    return this.#deps.db.value('SELECT mark FROM actions WHERE id = ?', action);
  }

  #resolvePins(actions: Action[], options?: { keepsRemovedModels: boolean }): Promise<ResolvedPins> {
    const pins = actions.flatMap((action) => (action.kind !== 'comment' && action.fields.pin) || []);
    return this.#deps.pins.resolve(pins, options);
  }

  /** Applies the action of a request. */
  #applyRequest(action: Action): Promise<void> {
    return this.#deps.room.exclusive(async () => this.#apply(action, await this.#resolvePins([action])));
  }

  /**
   * Applies an action, unless it was applied before. To refuse it, this throws a Problem before it has changed the
   * document.
   */
  #apply(action: Action, pins: ResolvedPins): undefined {
    const { db, room, issues, comments, disputes } = this.#deps;
    const actionFingerprint = fingerprint(action);
    const earlier = this.#storedFingerprint(action.id);
    if (earlier === actionFingerprint) return;
    if (earlier) throw idTaken('action or request', action.id);
    const actor = { id: action.by };
    room.document.write(() => {
      if (action.kind === 'comment') comments.add(action.issue, action.id, action.fields, actor);
      else if (action.kind === 'create')
        issues.add(action.issue, { ...fieldsOf(action.fields, pins), title: action.fields.title }, actor);
      else {
        const was = issues.get(action.issue);
        const { seen = action.seen, ...given } = action.fields;
        disputes.applyChange(was, {
          by: action.by,
          given,
          fields: fieldsOf(given, pins, was),
          seen,
          base: action.base,
        });
      }
      db.run('INSERT INTO actions VALUES (?, ?)', action.id, actionFingerprint);
    });
  }
}

function fieldsOf({ pin, labels, objects, ...rest }: IssueChanges, pins: ResolvedPins, was?: IssueRecord): IssueFields {
  // A pin that is sent back as it is stays as it is, even if its object has gone.
  const resolved = pin && (was?.pin && samePin(pin, was.pin) ? was : pins.get(pin));
  if (resolved instanceof Problem) throw resolved;
  return {
    ...rest,
    ...(labels && { labels: [...new Set(labels)] }),
    ...(objects && { objects: uniqueObjects(objects) }),
    ...(rest.assignee !== undefined && rest.assignee !== was?.assignee && { assigneeExternal: false }),
    ...(pin !== undefined && { pin: resolved?.pin ?? null, place: resolved?.place ?? NO_PLACE }),
  };
}
