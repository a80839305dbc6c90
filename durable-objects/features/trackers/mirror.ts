import { CALL_TIMEOUT } from '../../../connectors/http/call.ts';
import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { failedWith, TrackerError } from '../../../connectors/trackers/error.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { isDone } from '../../../core/issues.ts';
import { MINUTE, SECOND } from '../../../core/time.ts';
import type { Connection } from './connections.ts';
import type { TrackerContext } from './context.ts';
import { takeComment, takeState } from './incoming.ts';
import type { Link } from './links.ts';
import { keyOf, outgoingComment, outgoingIssue } from './messages.ts';
import { catchUp } from './outgoing.ts';
import type { Task } from './tasks.ts';

/** How far the tracker's clock may be behind ours. */
export const CLOCK_SKEW = 5 * MINUTE;
/** Comments are listed without a search index, so they only need time to be stored. */
const COMMENT_LAG = 10 * SECOND;

/** Carries out tasks against one tracker. Anything here may have been deleted during any `await`. */
export class Mirror {
  readonly #context: TrackerContext;
  readonly #connection: Connection;
  readonly #client: TrackerClient;

  constructor(context: TrackerContext, connection: Connection, client: TrackerClient) {
    this.#context = context;
    this.#connection = connection;
    this.#client = client;
  }

  /** False if it is too early to tell whether an earlier attempt worked. */
  async perform(task: Task): Promise<boolean> {
    const link = this.#context.links.of(task.tracker, task.issue);
    if (!link) return task.kind !== 'create' || this.#create(task);
    if (task.kind === 'comment') return this.#comment(task, link);
    if (task.kind === 'text') await this.#update(link);
    if (task.kind === 'status') await this.#setStatus(link);
    if (task.kind === 'read') await this.#read(link);
    return true;
  }

  async #create(task: Task): Promise<boolean> {
    const { issues, links, tasks, room } = this.#context;
    const { tracker, issue: id } = task;
    const message = await outgoingIssue(this.#context, this.#connection, issues.get(id));
    const copy = await this.#atMostOnce(task, TRACKER_CONNECTORS[this.#connection.kind].findLag, {
      find: async (since) => this.#client.find?.(message.key, since),
      make: () => this.#client.create(message),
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
      for (const { kind, seq } of tasks.of(tracker, id)) if (kind === 'comment') tasks.drop(tracker, String(seq));
      catchUp(this.#context, task);
      if (task.sent_at) tasks.add({ tracker, issue: id, kind: 'read' });
    });
    return true;
  }

  /** A copy's number means nothing in a target that an admin has chosen while it was being made. */
  #targetChanged(): boolean {
    const { id, target, base_url } = this.#connection;
    const current = this.#context.connections.find(id);
    return current !== undefined && (current.target !== target || current.base_url !== base_url);
  }

  async #comment(task: Task, link: Link): Promise<boolean> {
    const { comments, issues, links } = this.#context;
    if (links.sharedComments(link).has(task.comment)) return true;
    const key = await keyOf(task.tracker, issues.get(task.issue), task.comment);
    const remote = await this.#atMostOnce(task, COMMENT_LAG, {
      find: async () => {
        for await (const comment of this.#client.comments(link.remote)) if (comment.key === key) return comment.id;
      },
      // One that was deleted while in doubt is still looked for, so that it does not come back as the tracker's.
      make: async () => {
        const comment = comments.find(task.comment);
        if (!comment) return key;
        return this.#client.comment(link.remote, await outgoingComment(this.#context, this.#connection, comment));
      },
    });
    if (remote && links.of(task.tracker, task.issue)) links.addComment(link, remote, task.comment);
    return remote !== undefined;
  }

  /** Writes the attempt down before it is made. After one with an unknown outcome it looks, and waits, before another. */
  async #atMostOnce<Made>(
    task: Task,
    lag: number,
    { find, make }: { find(since: number): Promise<Made | undefined>; make(): Promise<Made> },
  ): Promise<Made | undefined> {
    const { tasks, storage } = this.#context;
    if (task.sent_at && this.#client.find) {
      const lookedAt = Date.now();
      const found = await find(task.sent_at - CLOCK_SKEW);
      if (found || lookedAt < task.doubt_until) return found;
    }
    tasks.set(task, { sent_at: task.sent_at ?? Date.now(), doubt_until: Date.now() + CALL_TIMEOUT + lag });
    await storage.sync();
    try {
      return await make();
    } catch (error) {
      const doubtUntil = error instanceof TrackerError ? error.fault.doubtUntil : Date.now();
      tasks.set(task, doubtUntil ? { doubt_until: doubtUntil + lag } : { sent_at: task.sent_at, doubt_until: 0 });
      throw error;
    }
  }

  async #update({ issue, remote }: Link): Promise<void> {
    await this.#client.update(
      remote,
      await outgoingIssue(this.#context, this.#connection, this.#context.issues.get(issue)),
    );
  }

  async #setStatus(link: Link): Promise<void> {
    const { issues, links, tasks } = this.#context;
    const closed = isDone(issues.get(link.issue).status) ? 1 : 0;
    if (closed === link.closed && link.sending === null) return;
    // Only a state that differs from the known one can come back looking like news.
    if (closed !== link.closed) links.set(link, { sending: closed });
    const updatedAt = await this.#client.setClosed(link.remote, Boolean(closed)).catch((error) => {
      if (failedWith(error, 'refused', 'not-found')) links.set(link, { sending: link.sending });
      throw error;
    });
    const { seen_at = 0, closed: known } = links.of(link.tracker, link.issue) ?? {};
    links.set(link, { closed, seen_at: Math.max(seen_at, updatedAt ?? 0), sending: null });
    // An event said otherwise while the call was under way. Which came last, only the tracker knows.
    if (seen_at > link.seen_at && known !== closed)
      tasks.add({ tracker: link.tracker, issue: link.issue, kind: 'read' });
  }

  async #read(link: Link): Promise<void> {
    const { links } = this.#context;
    links.set(link, { read_at: Date.now() });
    const remote = await this.#client.read(link.remote);
    takeState(this.#context, this.#connection, remote);
    const inDoubt = await this.#commentsInDoubt(link);
    for await (const comment of this.#client.comments(link.remote))
      if (!inDoubt.includes(comment.key ?? '')) takeComment(this.#context, this.#connection, link, comment);
    links.set(link, { read_version: remote.updatedAt ?? 0 });
  }

  #commentsInDoubt({ tracker, issue }: Link): Promise<string[]> {
    const { tasks, issues } = this.#context;
    const sent = tasks.of(tracker, issue).filter(({ sent_at }) => sent_at);
    return Promise.all(sent.map(({ comment }) => keyOf(tracker, issues.get(issue), comment)));
  }
}
