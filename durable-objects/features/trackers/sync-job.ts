import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { failedWith } from '../../../connectors/trackers/error.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { Problem } from '../../../core/problem.ts';
import { HOUR, MINUTE, SECOND } from '../../../core/time.ts';
import type { ProjectTrashState } from '../../contracts/trash.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import { settingsKeyOf, type TrackerClients } from './clients.ts';
import type { ConnectionStore, TrackerConnection } from './connection-store.ts';
import { backoffUntil, describeFault, NO_FAULT, pauseConnection } from './faults.ts';
import type { LinkStore } from './link-store.ts';
import { MIN_POLL_INTERVAL_MS, type Poller, pollIntervalMs } from './poller.ts';
import type { TaskExecutorFactory } from './task-executor.ts';
import { SYNC_JOB, type TaskQueue } from './task-queue.ts';
import type { SyncTask, TaskStore } from './task-store.ts';

/** A run of the job ends after this long, so that the alarm can end too. */
const SLICE_MS = 2 * SECOND;
/** This many writes may follow each other at once, before the connector's `writeGapMs` spaces them. */
const WRITE_BURST = 10;
const REREADS_PER_POLL = 3;
const RECHECK_DELAY_MS = 3 * SECOND;
/** A task may fail this often before those behind it get their turn. */
const MAX_BLOCKING_FAILURES = 4;
const NO_POLL_FAULT = { poll_fault: null, poll_fault_detail: null };

interface Dependencies {
  jobs: Jobs;
  project: ProjectTrashState;
  issues: IssueStore;
  connections: ConnectionStore;
  links: LinkStore;
  tasks: TaskStore;
  clients: TrackerClients;
  queue: TaskQueue;
  poller: Poller;
  executorFor: TaskExecutorFactory;
}

/**
 * Decides when each tracker is called. Each has one job, so its calls are serial and one pause holds for all of them.
 */
export class SyncJob {
  readonly #deps: Dependencies;
  /** Holds the time at which each tracker's writes so far would have ended, had they been evenly spaced. */
  readonly #writesPacedUntil = new Map<string, number>();

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.jobs.handle(SYNC_JOB, ({ key }) => this.#run(key));
  }

  /** Tries the credential and the target, and records the outcome in the connection's health. */
  check(connection: TrackerConnection): Promise<void> {
    return this.#tryRead(connection, (client) => client.check());
  }

  async #run(id: string): Promise<{ againAt: number } | undefined> {
    const { project, connections, tasks, links } = this.#deps;
    for (const end = Date.now() + SLICE_MS; ; ) {
      const connection = connections.find(id);
      if (connection?.state !== 'enabled' || project.isTrashed()) return undefined;
      const gapMs = TRACKER_CONNECTORS[connection.kind].writeGapMs;
      const nextCallAt = Math.max(
        connection.paused_until,
        (this.#writesPacedUntil.get(id) ?? 0) - (WRITE_BURST - 1) * gapMs,
      );
      if (nextCallAt > Date.now() || Date.now() > end) return { againAt: nextCallAt };
      const task = tasks.next(id);
      const needsPolling = connection.poll_fault || connection.fault || links.leastRecentlyRead(id, 1).length;
      const pollAt = needsPolling ? connection.poll_at : Number.POSITIVE_INFINITY;
      if (pollAt <= Date.now() && (!task || task.background)) await this.#poll(connection);
      else if (task) await this.#perform(connection, task);
      else {
        const againAt = Math.min(pollAt, tasks.nextDue(id));
        return Number.isFinite(againAt) ? { againAt } : undefined;
      }
    }
  }

  async #poll(connection: TrackerConnection): Promise<void> {
    const { connections, links, tasks, queue, poller } = this.#deps;
    const { id } = connection;
    connections.set(id, { poll_at: Date.now() + pollIntervalMs(connection) });
    if (links.leastRecentlyRead(id, 1).length)
      await this.#tryRead(connection, (client) => poller.poll(connection, client));
    else await this.check(connection);
    if (!Number.isFinite(tasks.nextDue(id))) connections.set(id, NO_FAULT);
    queue.addRereads(id, REREADS_PER_POLL);
  }

  /** Makes a call that only reads. Its failure holds up no task, unless the tracker asks for a pause. */
  async #tryRead(connection: TrackerConnection, read: (client: TrackerClient) => Promise<void>): Promise<void> {
    const { connections, clients, queue } = this.#deps;
    try {
      await read(await clients.forConnection(connection));
      connections.set(connection.id, { ...NO_POLL_FAULT, succeeded_at: Date.now() });
    } catch (error) {
      const fault = describeFault(error, connection);
      if (!this.#isCurrent(connection)) return;
      if (fault.code === 'rate-limited' || fault.retryAt) pauseConnection(connections, connection, fault);
      else connections.set(connection.id, { poll_fault: fault.code, poll_fault_detail: fault.detail });
      queue.wake(connection.id);
    }
  }

  async #perform(connection: TrackerConnection, task: SyncTask): Promise<void> {
    const { issues, connections, tasks, clients, executorFor } = this.#deps;
    const { id, kind } = connection;
    if (task.kind !== 'read') {
      const start = Math.max(this.#writesPacedUntil.get(id) ?? 0, Date.now());
      this.#writesPacedUntil.set(id, start + TRACKER_CONNECTORS[kind].writeGapMs);
    }
    try {
      const executor = executorFor(connection, await clients.forConnection(connection));
      if (await executor.perform(task)) this.#recordSuccess(task);
      else {
        tasks.set(task, { due: Date.now() + RECHECK_DELAY_MS });
        connections.set(id, { failures: 0 });
      }
    } catch (error) {
      if (issues.find(task.issue) && this.#isCurrent(connection)) await this.#recordFailure(connection, task, error);
    }
  }

  #recordSuccess(task: SyncTask): void {
    const { connections, tasks } = this.#deps;
    const now = Date.now();
    const poll_at = Math.min(connections.find(task.tracker)?.poll_at ?? 0, now + MIN_POLL_INTERVAL_MS);
    tasks.finish(task);
    connections.set(task.tracker, {
      ...NO_FAULT,
      succeeded_at: now,
      ...(task.kind !== 'read' && { active_at: now, poll_at }),
      ...(task.kind === 'create' && NO_POLL_FAULT),
    });
  }

  async #recordFailure(connection: TrackerConnection, task: SyncTask, error: unknown): Promise<void> {
    const { connections, tasks } = this.#deps;
    const failures = task.failures + 1;
    const isCopyMissing = failedWith(error, 'not-found') && task.kind !== 'create';
    const isPermanent = error instanceof Problem || failedWith(error, 'not-found', 'refused', 'bad-target');
    // A failed read must not block other tasks. The poll comes back to it, and reports a fault of the whole connection.
    if (task.kind === 'read' && (isPermanent || (failures > MAX_BLOCKING_FAILURES && failedWith(error, 'unreachable'))))
      return tasks.finish(task);
    if (failedWith(error, 'refused') || (isCopyMissing && (await this.#targetExists(connection))))
      return tasks.set(task, {
        error: (error as Error).message,
        failures,
        due: backoffUntil(5 * SECOND, task.failures, 6 * HOUR),
      });
    const fault = describeFault(error, connection);
    const resumeAt = pauseConnection(connections, connection, fault);
    // A failure that only this task provokes must not keep the others waiting behind it.
    if (isCopyMissing || fault.code === 'unreachable')
      tasks.set(task, {
        failures,
        due: resumeAt + (failures > MAX_BLOCKING_FAILURES ? Math.min(failures * RECHECK_DELAY_MS, 10 * MINUTE) : 0),
      });
  }

  async #targetExists(connection: TrackerConnection): Promise<boolean> {
    const client = await this.#deps.clients.forConnection(connection);
    return client.check().then(
      () => true,
      () => false,
    );
  }

  /** A failure with settings that an admin has replaced meanwhile says nothing about the new ones. */
  #isCurrent(connection: TrackerConnection): boolean {
    const current = this.#deps.connections.find(connection.id);
    return current !== undefined && settingsKeyOf(current) === settingsKeyOf(connection);
  }
}
