import type { Notice, RemoteComment, RemoteIssue } from '../../../connectors/trackers/connector.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { cut, toFit } from '../../../connectors/trackers/text/fit.ts';
import { isDone } from '../../../core/issues.ts';
import { fitsBytes, LIMITS } from '../../../core/limits.ts';
import { iso, SECOND } from '../../../core/time.ts';
import type { Actor } from '../../contracts/issues.ts';
import type { Connection } from './connections.ts';
import { enqueue, type TrackerContext } from './context.ts';
import type { Link } from './links.ts';

const actorOf = ({ id, kind }: Connection, name: string | undefined): Actor => ({
  id: cut(name || TRACKER_CONNECTORS[kind].name, 255).toWellFormed(),
  external: true,
  origin: id,
});

/** A time in whole seconds is taken at its latest, so that an answer never stands before its question. */
const timeOf = ({ createdAt = Date.now() }: RemoteComment): string =>
  iso(Math.min(createdAt % SECOND ? createdAt : createdAt + SECOND - 1, Date.now()));

/** Takes the state of a copy, unless a later one is known. Only a change of it changes the issue. */
export function takeState(context: TrackerContext, connection: Connection, remote: RemoteIssue, by?: string): void {
  const { links, issues, connections, room } = context;
  const link = links.byRemote(connection.id, remote.id);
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
      issues.change(link.issue, { status: closed ? 'closed' : 'open' }, actorOf(connection, by));
  });
}

export function takeComment(context: TrackerContext, connection: Connection, link: Link, remote: RemoteComment): void {
  const { links, comments, connections, room } = context;
  if (
    remote.hidden ||
    !remote.text.trim() ||
    !links.of(link.tracker, link.issue) ||
    links.knowsComment(link, remote.id)
  )
    return;
  const text = toFit(remote.text.toWellFormed(), String, (part) => fitsBytes(part, LIMITS.textBytes));
  const id = crypto.randomUUID();
  const actor = { ...actorOf(connection, remote.author), at: timeOf(remote) };
  room.document.write(() => {
    links.addComment(link, remote.id, id);
    comments.add(link.issue, id, { text }, actor);
    connections.set(connection.id, { active_at: Date.now() });
  });
}

/** Takes an event from the tracker's webhook. Where it cannot be judged by itself, the copy is read instead. */
export function takeNotice(context: TrackerContext, connection: Connection, notice: Notice): void {
  const { links, tasks } = context;
  const tracker = connection.id;
  const readLater = (issue: string): void => enqueue(context, { tracker, issue, kind: 'read' });
  const link = links.byRemote(tracker, 'on' in notice ? notice.on : notice.issue.id);
  if (!link) {
    // An event can overtake the reply that tells us the copy's id.
    for (const issue of tasks.beingCreated(tracker)) readLater(issue);
  } else if ('comment' in notice) {
    // So can the echo of a comment.
    if (tasks.of(tracker, link.issue).some(({ sent_at }) => sent_at)) readLater(link.issue);
    else takeComment(context, connection, link, notice.comment);
  } else {
    // Some trackers count in whole seconds, so an event that is no later than the last may still be news.
    const { closed, updatedAt = Date.now() } = notice.issue;
    if (closed !== undefined && updatedAt > link.seen_at) takeState(context, connection, notice.issue, notice.by);
    else if (closed !== Boolean(link.closed)) readLater(link.issue);
  }
}
