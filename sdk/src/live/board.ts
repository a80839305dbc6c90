import { groupBy } from '../../../core/collections.ts';
import { randomId } from '../../../core/ids.ts';
import { withIssueDefaults } from '../../../core/issue-fields.ts';
import { blankIssue, matchesFilter, mergeLabels, mergeObjects, uniqueObjects } from '../../../core/issues.ts';
import { withoutUndefined } from '../../../core/json.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type {
  Action,
  Comment,
  IssueChanges,
  IssueFilter,
  IssueRecord,
  NewComment,
  NewIssue,
  NewPin,
} from '../../../core/schemas/issues.ts';
import { displayName, isStorey, pathOf } from '../../../core/structure.ts';
import type { Environment } from './environment.ts';
import { LiveDocument } from './live-document.ts';
import type { Session } from './session.ts';
import { memoize } from './signal.ts';

/** A board shows a comment in this form, whether or not the server has it yet. */
export interface LiveComment extends Comment {
  /** This is false until the server has stored the comment. */
  saved: boolean;
}

/**
 * A board shows an issue in this form, with the user's unsaved changes applied. Its viewpoints are only counted;
 * `project.issues.get` fetches them.
 */
export interface LiveIssue extends Omit<IssueRecord, 'number'> {
  /** The number is null until the server has given the issue one. */
  number: number | null;
  /** The comments come oldest first, and the unsaved ones last. */
  comments: LiveComment[];
  /** This is false while a change that this user made to the issue waits for the server. */
  saved: boolean;
}

type NewAction<Each = Action> = Each extends Action ? Omit<Each, 'id' | 'by'> : never;

/**
 * A board holds a project's issues, live. Changes show at once and are saved in the background, and all of it works
 * offline. Get it from `project.issues.open()`.
 *
 * Writing needs the role `reviewer`, and throws `forbidden` without it. The server may still refuse a change later,
 * which `saved` and `refused` tell.
 *
 * @example
 * ```ts
 * const board = await project.issues.open();
 * const { id } = board.create({ title: 'Door too narrow' });
 * board.comment(id, 'It needs 900 mm.');
 * await board.saved();
 * board.close();
 * ```
 */
export class Board extends LiveDocument<ProjectMaps, Action> {
  readonly #structures: Environment['structures'];
  /** Keeps the time at which each unsaved action was first shown. The server's time later takes its place. */
  readonly #shownAt = new WeakMap<Action, string>();
  readonly #issues = memoize(
    () => [this.session.replica.values('issues'), this.session.replica.values('comments'), this.session.outbox.unsaved],
    (issues, comments, unsaved) => this.#combine(issues, comments, unsaved),
  );
  readonly #all = memoize(
    () => [this.#issues()],
    (issues) => [...issues.values()],
  );

  /** @internal */
  constructor(session: Session<ProjectMaps, Action>, { structures }: Environment) {
    super(session, 'reviewer');
    this.#structures = structures;
  }

  /**
   * Returns the issues that match a filter, by number, with the unsaved ones last.
   *
   * @example
   * ```ts
   * const mine = board.list({ status: 'open', assignee: board.user.id });
   * ```
   */
  list(filter?: IssueFilter): LiveIssue[] {
    return filter ? this.#all().filter((issue) => matchesFilter(issue, filter)) : this.#all();
  }

  /** Returns an issue with its comments, or undefined if the board has none of this id. */
  get(id: string): LiveIssue | undefined {
    return this.#issues().get(id);
  }

  /**
   * Raises an issue, and returns it at once, still without a number. Works offline. Throws `forbidden` without the role
   * `reviewer`.
   *
   * @example
   * ```ts
   * const { id } = board.create({ title: 'Crack in the wall', pin: { model: model.id, object: wallId } });
   * await board.saved();
   * console.log(board.get(id)?.number);
   * ```
   */
  create({ id = randomId(), ...fields }: NewIssue): LiveIssue {
    return this.#applyAction(undefined, this.#writeAction({ kind: 'create', issue: id, fields })) as LiveIssue;
  }

  /**
   * Changes only the given fields of an issue, so that others' changes to other fields hold too. Works offline. Throws
   * `forbidden` without the role `reviewer`.
   *
   * It replaces only what the user has seen. Labels and objects merge, and a field that someone else has changed
   * meanwhile keeps their value, while this one goes to the issue's `disputes`. Setting a field settles the disputes
   * that the user has seen on it. `shown` is the issue as the user saw it, by default as the board has it now: a form
   * passes the one from when the user began to type.
   *
   * @example
   * ```ts
   * board.update(issueId, { status: 'in-progress', assignee: board.user.id });
   * ```
   */
  update(id: string, changes: IssueChanges, shown: LiveIssue | undefined = this.#getOne(id)): void {
    const { seen = shown?.version ?? 0, ...fields } = changes;
    const base =
      seen === shown?.version && (fields.labels || fields.objects)
        ? { labels: fields.labels && shown.labels, objects: fields.objects && shown.objects }
        : undefined;
    this.#writeAction({ kind: 'update', issue: id, fields, seen, base });
  }

  /** Adds a comment to an issue. Works offline. Throws `forbidden` without the role `reviewer`. */
  comment(id: string, comment: string | NewComment): void {
    this.#writeAction({
      kind: 'comment',
      issue: id,
      fields: typeof comment === 'string' ? { text: comment } : comment,
    });
  }

  #writeAction(action: NewAction): Action {
    return this.write([{ ...action, id: randomId(), by: this.user.id }])[0] as Action;
  }

  /** Works out one issue without its stored comments. `get` would work out all of them again after each change. */
  #getOne(id: string): LiveIssue | undefined {
    const stored = this.session.replica.get('issues', id);
    const unsaved = this.session.outbox.unsaved.filter(({ issue }) => issue === id);
    return this.#combine(stored ? [stored] : [], [], unsaved).get(id);
  }

  #combine(stored: IssueRecord[], comments: Comment[], unsaved: Action[]): Map<string, LiveIssue> {
    const commentsOf = groupBy(
      comments.toSorted((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt)),
      ({ issue }) => issue,
    );
    const issues = new Map<string, LiveIssue>();
    for (const issue of stored.toSorted((a, b) => a.number - b.number))
      issues.set(issue.id, {
        ...withIssueDefaults(issue),
        comments: commentsOf.get(issue.id)?.map((comment) => ({ ...comment, saved: true })) ?? [],
        saved: true,
      });
    for (const action of unsaved) {
      const issue = this.#applyAction(issues.get(action.issue), action);
      if (issue) issues.set(issue.id, issue);
    }
    return issues;
  }

  /**
   * Returns the issue as an action leaves it. The server may have carried the action out already, with only its
   * confirmation still to come.
   */
  #applyAction(issue: LiveIssue | undefined, action: Action): LiveIssue | undefined {
    const at = this.#shownAt.get(action) ?? new Date().toISOString();
    this.#shownAt.set(action, at);
    if (action.kind === 'comment') {
      if (!issue || issue.comments.some(({ id }) => id === action.id)) return issue;
      const comment = {
        ...action.fields,
        id: action.id,
        issue: issue.id,
        author: action.by,
        external: false,
        createdAt: at,
        saved: false,
      };
      return { ...issue, comments: [...issue.comments, comment], saved: false };
    }
    if (action.kind === 'create' ? issue : !issue) return issue;
    const { pin, labels, objects, ...fields } = action.fields;
    const { seen, base } = action.kind === 'update' ? action : {};
    const previous = issue ?? { ...blankIssue(action.issue, action.by, at), number: null, title: '', comments: [] };
    return {
      ...previous,
      ...fields,
      ...(pin !== undefined && this.#resolvePin(pin)),
      ...(labels && { labels: mergeLabels(base?.labels ?? previous.labels, labels, previous.labels) }),
      ...(objects && {
        objects: mergeObjects(base?.objects ?? previous.objects, uniqueObjects(objects), previous.objects),
      }),
      ...(seen !== undefined && {
        // The unsaved values may hide newer ones, which must not count as seen.
        version: Math.min(previous.version, seen),
        disputes: previous.disputes.filter(({ field, version }) => version > seen || !(field in action.fields)),
      }),
      saved: false,
    };
  }

  /** Fills in a pin as far as an open review of its model can tell; the server fills in the rest. */
  #resolvePin(given: NewPin | null): Pick<LiveIssue, 'pin' | 'place'> {
    const nodeOf = this.#structures.get(given?.model ?? '') ?? ((): undefined => undefined);
    const above = pathOf(given?.space ?? given?.storey ?? given?.object, nodeOf);
    const storey = above.find(isStorey)?.id ?? given?.storey ?? undefined;
    const nameOf = (id: string | null | undefined): string | null => displayName(nodeOf(id ?? '') ?? { name: null });
    const place = { storey: nameOf(storey), space: nameOf(given?.space), object: nameOf(given?.object) };
    if (!given) return { pin: null, place };
    const path = [
      ...new Set([given.space, ...above.map(({ id }) => id), storey].filter((id) => typeof id === 'string')),
    ];
    const { model, space, object, position } = given;
    return {
      pin: withoutUndefined({
        model,
        storey,
        space: space ?? undefined,
        object: object ?? undefined,
        position: position ?? undefined,
        orphaned: false,
        path,
      }),
      place,
    };
  }
}
