import type { ProjectEvent } from '../../../core/events.ts';
import { isDone } from '../../../core/issues.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ConnectionStore } from './connection-store.ts';
import type { LinkStore } from './link-store.ts';
import type { NewSyncTask, TaskStore } from './task-store.ts';

export const SYNC_JOB = 'sync-tracker';

function tasksFor(event: ProjectEvent): Pick<NewSyncTask, 'kind' | 'comment'>[] {
  if (event.type === 'comment.created') return [{ kind: 'comment', comment: event.data.comment.id }];
  if (event.type !== 'issue.updated') return [];
  const { title, description, pin, status } = event.data.changes;
  return [
    ...(title || description || pin ? [{ kind: 'text' } as const] : []),
    ...(status ? [{ kind: 'status' } as const] : []),
  ];
}

interface Dependencies {
  jobs: Jobs;
  issues: IssueStore;
  comments: CommentStore;
  connections: ConnectionStore;
  links: LinkStore;
  tasks: TaskStore;
}

/**
 * Decides which tasks each tracker gets. Only `enqueue`, `enqueueForEvent` and `resumeIssue` wake the tracker's job;
 * the other methods are for callers that run in the job or wake it themselves.
 */
export class TaskQueue {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Has the tracker's job run as soon as it can. */
  wake(tracker: string): void {
    this.#deps.jobs.add(SYNC_JOB, tracker);
  }

  enqueue(task: NewSyncTask): void {
    this.#deps.tasks.add(task);
    this.wake(task.tracker);
  }

  /** Turns an event into tasks, for every tracker but the one that it came from. */
  enqueueForEvent(event: ProjectEvent): void {
    if (!('issue' in event.data)) return;
    const { connections, links, tasks } = this.#deps;
    const issue = event.data.issue.id;
    for (const { id: tracker } of connections.all()) {
      if (tracker === event.origin) continue;
      if (event.type === 'issue.created') this.enqueue({ tracker, issue, kind: 'create' });
      else if (links.find(tracker, issue) || tasks.ofIssue(tracker, issue).some(({ kind }) => kind === 'create'))
        for (const task of tasksFor(event)) this.enqueue({ tracker, issue, ...task });
    }
  }

  /** Resumes the tasks of an issue that is back from the trash, and reads what has happened to its copies meanwhile. */
  resumeIssue(issue: string): void {
    const { connections, links, tasks } = this.#deps;
    for (const { id: tracker } of connections.all()) {
      if (links.find(tracker, issue)) tasks.add({ tracker, issue, kind: 'read' });
      this.addMissedChanges({ tracker, issue });
      this.wake(tracker);
    }
  }

  /** Queues the open issues that have no copy yet. Their comments follow when the copy is made. */
  addExistingIssues(tracker: string): void {
    const { issues, links, tasks } = this.#deps;
    for (const { id: issue, status } of issues.each())
      if (!isDone(status) && !links.find(tracker, issue)) tasks.add({ tracker, issue, kind: 'create', background: 1 });
  }

  /** Queues the comments and the status that a copy lacks, because it is new or its tracker was disconnected. */
  addMissedChanges({ tracker, issue, background }: Omit<NewSyncTask, 'kind'>): void {
    const { issues, comments, links, tasks } = this.#deps;
    const link = links.find(tracker, issue);
    if (!link) return;
    const shared = links.sharedComments(link);
    for (const { id } of comments.ofIssue(issue))
      if (!shared.has(id)) tasks.add({ tracker, issue, kind: 'comment', comment: id, background });
    if (isDone(issues.get(issue).status) !== Boolean(link.closed))
      tasks.add({ tracker, issue, kind: 'status', background });
  }

  /** Queues the copies that have gone longest unread. This finds what a tracker's list of changes leaves out. */
  addRereads(tracker: string, count: number): void {
    const { links, tasks } = this.#deps;
    for (const { issue } of links.leastRecentlyRead(tracker, count))
      tasks.add({ tracker, issue, kind: 'read', background: 1 });
  }
}
