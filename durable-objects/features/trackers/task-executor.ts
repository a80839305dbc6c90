import { CALL_TIMEOUT_MS } from '../../../connectors/http/call.ts';
import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { failedWith, TrackerError } from '../../../connectors/trackers/error.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { isDone } from '../../../core/issues.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import { MINUTE, SECOND } from '../../../core/time.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ConnectionStore, TrackerConnection } from './connection-store.ts';
import type { IncomingChanges } from './incoming-changes.ts';
import type { LinkStore, TrackerLink } from './link-store.ts';
import { copyKeyOf, type MessageBuilder } from './message-builder.ts';
import type { TaskQueue } from './task-queue.ts';
import type { SyncTask, TaskStore } from './task-store.ts';

/** The tracker's clock may be this far behind ours. */
export const CLOCK_SKEW_MS = 5 * MINUTE;
/** Comments are listed without a search index, so they only need time to be stored. */
const COMMENT_LAG_MS = 10 * SECOND;

interface Dependencies {
  storage: DurableObjectStorage;
  room: Room<ProjectMaps>;
  issues: IssueStore;
  comments: CommentStore;
  connections: ConnectionStore;
  links: LinkStore;
  tasks: TaskStore;
  queue: TaskQueue;
  messages: MessageBuilder;
  incoming: IncomingChanges;
}

export type TaskExecutorFactory = (connection: TrackerConnection, client: TrackerClient) => TaskExecutor;

/** Carries out tasks against one tracker. The issue, comment or connection may be deleted during any `await`. */
export class TaskExecutor {
  readonly #deps: Dependencies;
  readonly #connection: TrackerConnection;
  readonly #client: TrackerClient;

  constructor(deps: Dependencies, connection: TrackerConnection, client: TrackerClient) {
    this.#deps = deps;
    this.#connection = connection;
    this.#client = client;
  }

  /** Returns false if the task must run again, as when it is too early to tell whether an earlier attempt worked. */
  async perform(task: SyncTask): Promise<boolean> {
    const link = this.#deps.links.find(task.tracker, task.issue);
    if (!link) return task.kind !== 'create' || this.#createCopy(task);
    if (task.kind === 'comment') return this.#sendComment(task, link);
    if (task.kind === 'text') await this.#updateText(link);
    if (task.kind === 'status') await this.#setStatus(link);
    if (task.kind === 'read') await this.#readCopy(link);
    return true;
  }

  async #createCopy(task: SyncTask): Promise<boolean> {
    const { issues, links, tasks, room, queue, messages } = this.#deps;
    const { tracker, issue: id } = task;
    const message = await messages.forIssue(this.#connection, issues.get(id));
    const copy = await this.#atMostOnce(task, TRACKER_CONNECTORS[this.#connection.kind].findLagMs, {
      find: async (since) => this.#client.find?.(message.key, since),
      create: () => this.#client.create(message),
    });
    const issue = issues.find(id);
    if (!copy || !issue || this.#targetChanged()) return false;
    room.document.write(() => {
      links.add(tracker, id, copy.id);
      issues.change(
        id,
        { links: [...issue.links.filter((link) => link.tracker !== tracker), { tracker, url: copy.url }] },
        { id: tracker },
      );
      // The comments from before the tracker was connected go ahead of those that were queued since.
      for (const { kind, seq } of tasks.ofIssue(tracker, id)) if (kind === 'comment') tasks.drop(tracker, String(seq));
      queue.addMissedChanges(task);
      if (task.sent_at) tasks.add({ tracker, issue: id, kind: 'read' });
    });
    return true;
  }

  /** An admin may have chosen another target while the copy was being made. The copy's number means nothing there. */
  #targetChanged(): boolean {
    const { id, target, base_url } = this.#connection;
    const current = this.#deps.connections.find(id);
    return current !== undefined && (current.target !== target || current.base_url !== base_url);
  }

  async #sendComment(task: SyncTask, link: TrackerLink): Promise<boolean> {
    const { comments, issues, links, messages } = this.#deps;
    if (links.sharedComments(link).has(task.comment)) return true;
    const key = await copyKeyOf(task.tracker, issues.get(task.issue), task.comment);
    const remote = await this.#atMostOnce(task, COMMENT_LAG_MS, {
      find: async () => {
        for await (const comment of this.#client.comments(link.remote)) if (comment.key === key) return comment.id;
      },
      // A comment deleted here after it was sent is still searched for, so that it does not return as the tracker's.
      create: async () => {
        const comment = comments.find(task.comment);
        if (!comment) return key;
        return this.#client.comment(link.remote, await messages.forComment(this.#connection, comment));
      },
    });
    if (remote && links.find(task.tracker, task.issue)) links.addComment(link, remote, task.comment);
    return remote !== undefined;
  }

  /**
   * Records an attempt on disk before making it. After one with an unknown outcome, it searches for the result and
   * makes no other until that result would have shown up. Returns undefined in the meantime.
   */
  async #atMostOnce<Result>(
    task: SyncTask,
    lagMs: number,
    { find, create }: { find(since: number): Promise<Result | undefined>; create(): Promise<Result> },
  ): Promise<Result | undefined> {
    const { tasks, storage } = this.#deps;
    if (task.sent_at && this.#client.find) {
      const searchedAt = Date.now();
      const found = await find(task.sent_at - CLOCK_SKEW_MS);
      if (found || searchedAt < task.doubt_until) return found;
    }
    tasks.set(task, { sent_at: task.sent_at ?? Date.now(), doubt_until: Date.now() + CALL_TIMEOUT_MS + lagMs });
    await storage.sync();
    try {
      return await create();
    } catch (error) {
      const inFlightUntil = error instanceof TrackerError ? error.fault.inFlightUntil : Date.now();
      tasks.set(
        task,
        inFlightUntil ? { doubt_until: inFlightUntil + lagMs } : { sent_at: task.sent_at, doubt_until: 0 },
      );
      throw error;
    }
  }

  async #updateText({ issue, remote }: TrackerLink): Promise<void> {
    const { issues, messages } = this.#deps;
    await this.#client.update(remote, await messages.forIssue(this.#connection, issues.get(issue)));
  }

  async #setStatus(link: TrackerLink): Promise<void> {
    const { issues, links, tasks } = this.#deps;
    const closed = isDone(issues.get(link.issue).status) ? 1 : 0;
    if (closed === link.closed && link.sending === null) return;
    // Only a state that differs from the known one has an echo that could be mistaken for someone's change.
    if (closed !== link.closed) links.set(link, { sending: closed });
    const updatedAt = await this.#client.setClosed(link.remote, Boolean(closed)).catch((error) => {
      if (failedWith(error, 'refused', 'not-found')) links.set(link, { sending: link.sending });
      throw error;
    });
    const { seen_at = 0, closed: known } = links.find(link.tracker, link.issue) ?? {};
    links.set(link, { closed, seen_at: Math.max(seen_at, updatedAt ?? 0), sending: null });
    // An event reported the other state during the call. Only the tracker knows which came last.
    if (seen_at > link.seen_at && known !== closed)
      tasks.add({ tracker: link.tracker, issue: link.issue, kind: 'read' });
  }

  async #readCopy(link: TrackerLink): Promise<void> {
    const { links, incoming } = this.#deps;
    links.set(link, { read_at: Date.now() });
    const remote = await this.#client.read(link.remote);
    incoming.applyState(this.#connection, remote);
    const unconfirmed = await this.#unconfirmedCommentKeys(link);
    for await (const comment of this.#client.comments(link.remote))
      if (!unconfirmed.includes(comment.key ?? '')) incoming.applyComment(this.#connection, link, comment);
    links.set(link, { read_version: remote.updatedAt ?? 0 });
  }

  #unconfirmedCommentKeys({ tracker, issue }: TrackerLink): Promise<string[]> {
    const { tasks, issues } = this.#deps;
    const sent = tasks.ofIssue(tracker, issue).filter(({ sent_at }) => sent_at);
    return Promise.all(sent.map(({ comment }) => copyKeyOf(tracker, issues.get(issue), comment)));
  }
}
