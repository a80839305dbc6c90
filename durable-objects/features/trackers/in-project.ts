import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { ProjectTrashState } from '../../contracts/trash.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import { Vault } from '../../platform/vault.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { MemberStore } from '../members/member-store.ts';
import { TrackerClients } from './clients.ts';
import { ConnectionStore } from './connection-store.ts';
import { IncomingChanges } from './incoming-changes.ts';
import { LinkStore } from './link-store.ts';
import { MessageBuilder } from './message-builder.ts';
import { Poller } from './poller.ts';
import { SyncJob } from './sync-job.ts';
import { TaskExecutor, type TaskExecutorFactory } from './task-executor.ts';
import { TaskQueue } from './task-queue.ts';
import { TaskStore } from './task-store.ts';
import { TrackerService } from './tracker-service.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  storage: DurableObjectStorage;
  address: ProjectAddress;
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  project: ProjectTrashState;
  members: MemberStore;
  issues: IssueStore;
  comments: CommentStore;
}

/** Wires the parts that mirror a project's issues in outside trackers. */
export function openTrackers({
  db,
  jobs,
  env,
  storage,
  address,
  idempotency,
  room,
  events,
  project,
  members,
  issues,
  comments,
}: Dependencies): TrackerService {
  const vault = new Vault(env, address.project);
  const connections = new ConnectionStore(db);
  const links = new LinkStore(db);
  const tasks = new TaskStore(db);

  const clients = new TrackerClients({ env, vault });
  const messages = new MessageBuilder({ address, members, issues });
  const queue = new TaskQueue({ jobs, issues, comments, connections, links, tasks });
  const incoming = new IncomingChanges({ room, issues, comments, connections, links, tasks, queue });
  const poller = new Poller({ connections, links, tasks, incoming });
  const executorFor: TaskExecutorFactory = (connection, client) =>
    new TaskExecutor(
      { storage, room, issues, comments, connections, links, tasks, queue, messages, incoming },
      connection,
      client,
    );
  const syncJob = new SyncJob({
    jobs,
    project,
    issues,
    connections,
    links,
    tasks,
    clients,
    queue,
    poller,
    executorFor,
  });

  events.listen((event) => queue.enqueueForEvent(event));
  issues.onRestore((issue) => queue.resumeIssue(issue));
  issues.onRemoval((issue) => {
    links.removeIssue(issue);
    tasks.removeIssue(issue);
  });
  const trackers = new TrackerService({
    db,
    env,
    address,
    idempotency,
    vault,
    issues,
    connections,
    links,
    tasks,
    clients,
    queue,
    incoming,
    syncJob,
  });
  // The trackers' events got 404 while the project was in the trash, so each is asked what has changed.
  project.onRestore(() => {
    for (const { id, state } of connections.all()) if (state === 'enabled') trackers.sync(id, {});
  });
  return trackers;
}
