import type { RemoteComment, RemoteIssue, TrackerEvent } from '../../../connectors/trackers/connector.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { renderToFit, truncate } from '../../../connectors/trackers/text/truncate.ts';
import { isDone } from '../../../core/issues.ts';
import { fitsBytes, LIMITS } from '../../../core/limits.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import { iso, SECOND } from '../../../core/time.ts';
import type { Actor } from '../../contracts/issues.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ConnectionStore, TrackerConnection } from './connection-store.ts';
import type { LinkStore, TrackerLink } from './link-store.ts';
import type { TaskQueue } from './task-queue.ts';
import type { TaskStore } from './task-store.ts';

const actorOf = ({ id, kind }: TrackerConnection, name: string | undefined): Actor => ({
  id: truncate(name || TRACKER_CONNECTORS[kind].name, 255).toWellFormed(),
  external: true,
  origin: id,
});

/** Moves a time in whole seconds to the end of its second, so that an answer never stands before its question. */
const commentTimeOf = ({ createdAt = Date.now() }: RemoteComment): string =>
  iso(Math.min(createdAt % SECOND ? createdAt : createdAt + SECOND - 1, Date.now()));

interface Dependencies {
  room: Room<ProjectMaps>;
  issues: IssueStore;
  comments: CommentStore;
  connections: ConnectionStore;
  links: LinkStore;
  tasks: TaskStore;
  queue: TaskQueue;
}

/** Applies what has happened to copies in a tracker to the project's issues. */
export class IncomingChanges {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Records whether a copy is closed, unless a later state is known. Only a change of state changes the issue. */
  applyState(connection: TrackerConnection, remote: RemoteIssue, changedBy?: string): void {
    const { links, issues, connections, room } = this.#deps;
    const link = links.findByRemote(connection.id, remote.id);
    const { updatedAt = Date.now() } = remote;
    if (!link || remote.closed === undefined || updatedAt < link.seen_at) return;
    const closed = remote.closed ? 1 : 0;
    if (closed === link.closed) {
      if (updatedAt > link.seen_at) links.set(link, { seen_at: updatedAt });
      return;
    }
    room.document.write(() => {
      links.set(link, { closed, seen_at: updatedAt, sending: null });
      if (link.sending === closed) return;
      connections.set(connection.id, { active_at: Date.now() });
      if (closed || isDone(issues.get(link.issue).status))
        issues.change(link.issue, { status: closed ? 'closed' : 'open' }, actorOf(connection, changedBy));
    });
  }

  applyComment(connection: TrackerConnection, link: TrackerLink, remote: RemoteComment): void {
    const { links, comments, connections, room } = this.#deps;
    if (remote.hidden || !remote.text.trim()) return;
    if (!links.find(link.tracker, link.issue) || links.hasRemoteComment(link, remote.id)) return;
    const text = renderToFit(remote.text.toWellFormed(), String, (part) => fitsBytes(part, LIMITS.textBytes));
    const id = crypto.randomUUID();
    const actor = { ...actorOf(connection, remote.author), at: commentTimeOf(remote) };
    room.document.write(() => {
      links.addComment(link, remote.id, id);
      comments.add(link.issue, id, { text }, actor);
      connections.set(connection.id, { active_at: Date.now() });
    });
  }

  /** Applies an event from the tracker's webhook. If the event alone is ambiguous, the copy is read instead. */
  applyEvent(connection: TrackerConnection, event: TrackerEvent): void {
    const { links, tasks, queue } = this.#deps;
    const tracker = connection.id;
    const readLater = (issue: string): void => queue.enqueue({ tracker, issue, kind: 'read' });
    const link = links.findByRemote(tracker, 'comment' in event ? event.issueId : event.issue.id);
    if (!link) {
      // An event can overtake the reply that tells us the copy's id.
      for (const issue of tasks.issuesBeingCreated(tracker)) readLater(issue);
    } else if ('comment' in event) {
      // The echo of our own comment can overtake the reply that tells us the comment's id.
      if (tasks.ofIssue(tracker, link.issue).some(({ sent_at }) => sent_at)) readLater(link.issue);
      else this.applyComment(connection, link, event.comment);
    } else {
      // Some trackers count in whole seconds, so an event that is no later than the last may still be a new change.
      const { closed, updatedAt = Date.now() } = event.issue;
      if (closed !== undefined && updatedAt > link.seen_at) this.applyState(connection, event.issue, event.changedBy);
      else if (closed !== Boolean(link.closed)) readLater(link.issue);
    }
  }
}
