import type { ProjectEvent } from '../../../core/events.ts';
import { isDone } from '../../../core/issues.ts';
import { enqueue, type TrackerContext } from './context.ts';
import type { NewTask } from './tasks.ts';

function tasksFor(event: ProjectEvent): Pick<NewTask, 'kind' | 'comment'>[] {
  if (event.type === 'comment.created') return [{ kind: 'comment', comment: event.data.comment.id }];
  if (event.type !== 'issue.updated') return [];
  const { title, description, pin, status } = event.data.changes;
  return [
    ...(title || description || pin ? [{ kind: 'text' } as const] : []),
    ...(status ? [{ kind: 'status' } as const] : []),
  ];
}

/** Turns an event into tasks, for every tracker but the one that it came from. */
export function noteEvent(context: TrackerContext, event: ProjectEvent): void {
  if (!('issue' in event.data)) return;
  const { connections, links, tasks } = context;
  const issue = event.data.issue.id;
  for (const { id: tracker } of connections.all()) {
    if (tracker === event.origin) continue;
    if (event.type === 'issue.created') enqueue(context, { tracker, issue, kind: 'create' });
    else if (links.of(tracker, issue) || tasks.of(tracker, issue).some(({ kind }) => kind === 'create'))
      for (const task of tasksFor(event)) enqueue(context, { tracker, issue, ...task });
  }
}

/** Queues the open issues that have no copy yet. Their comments follow when the copy is made. */
export function mirrorExisting({ issues, links, tasks }: TrackerContext, tracker: string): void {
  for (const { id: issue, status } of issues.after())
    if (!isDone(status) && !links.of(tracker, issue)) tasks.add({ tracker, issue, kind: 'create', background: 1 });
}

/** Queues what a copy lacks: when it is new, and when its tracker was disconnected for a while. */
export function catchUp(context: TrackerContext, { tracker, issue, background }: Omit<NewTask, 'kind'>): void {
  const { issues, comments, links, tasks } = context;
  const link = links.of(tracker, issue);
  if (!link) return;
  const shared = links.sharedComments(link);
  for (const { id } of comments.of(issue))
    if (!shared.has(id)) tasks.add({ tracker, issue, kind: 'comment', comment: id, background });
  if (isDone(issues.get(issue).status) !== Boolean(link.closed))
    tasks.add({ tracker, issue, kind: 'status', background });
}
