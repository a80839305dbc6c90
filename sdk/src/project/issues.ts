import type {
  Comment,
  Issue,
  IssueChanges,
  IssueEvent,
  IssueFilter,
  NewComment,
  NewIssue,
} from '../../../core/schemas/issues.ts';
import type { TrashEntry } from '../../../core/schemas/trash.ts';
import type { NewViewpoint, Viewpoint } from '../../../core/schemas/viewpoints.ts';
import { Resource } from '../http/resource.ts';
import { type CallOptions, path } from '../http/transport.ts';
import { Board } from '../live/board.ts';
import type { Environment } from '../live/environment.ts';
import { openSession } from '../live/live-document.ts';

/** `project.issues` reads and changes issues over HTTP. For live and offline work, use its `open`. */
export class Issues extends Resource {
  readonly #environment: Environment;

  /** @internal */
  constructor(environment: Environment, base: string) {
    super(environment.transport, base);
    this.#environment = environment;
  }

  /**
   * Opens the project's issues as a live document, and resolves once it has synced. Close it when you are done. Needs
   * the role `viewer`.
   *
   * Without a connection it resolves with the last known state, if the local store has one from an earlier visit, and
   * otherwise rejects with `offline`.
   *
   * @example
   * ```ts
   * const board = await project.issues.open();
   * for (const { number, title } of board.list()) console.log(number, title);
   * board.close();
   * ```
   */
  async open(): Promise<Board> {
    return new Board(await openSession(this.#environment, this.base, 'actions'), this.#environment);
  }

  /**
   * Raises an issue. The server numbers it and fills in the rest of its pin. Needs the role `reviewer`.
   *
   * @example
   * ```ts
   * const issue = await project.issues.create({
   *   title: 'This wall needs 60 minutes',
   *   pin: { model: model.id, object: wallId },
   *   expects: { object: wallId, set: 'Pset_WallCommon', name: 'FireRating', value: 'EI 60' },
   * });
   * ```
   */
  create(issue: NewIssue, options?: CallOptions): Promise<Issue> {
    return this.transport.json('POST', `${this.base}/issues`, { ...options, json: issue });
  }

  /**
   * Lists the issues that match a filter, by number, with their comments and viewpoints. Needs the role `viewer`.
   *
   * @example
   * ```ts
   * for await (const { number, title } of project.issues.list({ status: 'open', within: storeyId }))
   *   console.log(number, title);
   * ```
   */
  list(filter?: IssueFilter): AsyncIterable<Issue> {
    return this.transport.list(`${this.base}/issues`, filter);
  }

  /** Fetches an issue with its comments and viewpoints. Needs the role `viewer`. */
  get(id: string): Promise<Issue> {
    return this.transport.json('GET', this.#pathTo(id));
  }

  /**
   * Changes only the given fields of an issue, so that others' changes to other fields hold too. Needs the role
   * `reviewer`.
   *
   * @example
   * ```ts
   * await project.issues.update(issueId, { status: 'resolved', assignee: null });
   * ```
   */
  update(id: string, changes: IssueChanges): Promise<Issue> {
    return this.transport.json('PATCH', this.#pathTo(id), { json: changes });
  }

  /** Moves an issue to the trash, with its comments. Its author needs the role `reviewer`, and anyone else `admin`. */
  trash(id: string, options?: CallOptions): Promise<TrashEntry> {
    return this.transport.json('POST', this.#pathTo(id, 'trash'), options);
  }

  /** Brings an issue back from the trash, with its number, comments and tracker links. Needs the role `admin`. */
  restore(id: string, options?: CallOptions): Promise<Issue> {
    return this.transport.json('POST', this.#pathTo(id, 'restore'), options);
  }

  /** Deletes an issue for good, also from the trash. Its author needs the role `reviewer`, and anyone else `admin`. */
  delete(id: string): Promise<void> {
    return this.transport.json('DELETE', this.#pathTo(id));
  }

  /** Lists the changes of an issue, oldest first. Needs the role `viewer`. */
  history(id: string): AsyncIterable<IssueEvent> {
    return this.transport.list(this.#pathTo(id, 'history'));
  }

  /** Adds a comment to an issue. Needs the role `reviewer`. */
  comment(id: string, comment: string | NewComment, options?: CallOptions): Promise<Comment> {
    return this.transport.json('POST', this.#pathTo(id, 'comments'), {
      ...options,
      json: typeof comment === 'string' ? { text: comment } : comment,
    });
  }

  /** Replaces the text of a comment. Its author needs the role `reviewer`, and anyone else `admin`. */
  updateComment(id: string, comment: string, text: string): Promise<Comment> {
    return this.transport.json('PATCH', this.#pathTo(id, 'comments', comment), { json: { text } });
  }

  /** Deletes a comment. Its author needs the role `reviewer`, and anyone else `admin`. */
  deleteComment(id: string, comment: string): Promise<void> {
    return this.transport.json('DELETE', this.#pathTo(id, 'comments', comment));
  }

  /** Adds a viewpoint, such as a camera with a snapshot, to an issue. Needs the role `reviewer`. */
  addViewpoint(id: string, viewpoint: NewViewpoint, options?: CallOptions): Promise<Viewpoint> {
    return this.transport.json('POST', this.#pathTo(id, 'viewpoints'), { ...options, json: viewpoint });
  }

  /** Deletes a viewpoint. Its author needs the role `reviewer`, and anyone else `admin`. */
  deleteViewpoint(id: string, viewpoint: string): Promise<void> {
    return this.transport.json('DELETE', this.#pathTo(id, 'viewpoints', viewpoint));
  }

  /** Downloads the PNG or JPEG snapshot of a viewpoint. Needs the role `viewer`. */
  async snapshot(id: string, viewpoint: string): Promise<Blob> {
    return (await this.transport.send('GET', this.#pathTo(id, 'viewpoints', viewpoint, 'snapshot'))).blob();
  }

  #pathTo(...segments: string[]): string {
    return `${this.base}/issues${segments.map((segment) => path`/${segment}`).join('')}`;
  }
}
