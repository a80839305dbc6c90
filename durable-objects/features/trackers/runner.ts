import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { failedWith } from '../../../connectors/trackers/error.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import { Problem } from '../../../core/problem.ts';
import { HOUR, MINUTE, SECOND } from '../../../core/time.ts';
import { type Connection, credentialLabel } from './connections.ts';
import { clientFor, SYNC_JOB, type TrackerContext } from './context.ts';
import { backoff, explain, NO_FAULT, pause } from './faults.ts';
import { Mirror } from './mirror.ts';
import { poll, pollInterval, reread, SHORTEST_POLL } from './poll.ts';
import type { Task } from './tasks.ts';

/** A job ends after this long, so that the alarm can. */
const SLICE = 2 * SECOND;
const BURST = 10;
const REREAD_EACH_POLL = 3;
const LOOK_AGAIN = 3 * SECOND;
/** How often a task may fail before those behind it get their turn. */
const PATIENCE = 4;
const NO_POLL_FAULT = { poll_fault: null, poll_fault_detail: null };

/** Decides when each tracker is called. It has one job each, so calls are serial and one pause holds for all of them. */
export class Runner {
  readonly #context: TrackerContext;
  /** A client remembers what it has looked up, for as long as its settings stay the same. */
  readonly #clients = new Map<string, { settings: string; client: TrackerClient }>();
  /** When each tracker's writes so far would have ended, had they been evenly spaced. */
  readonly #spentUntil = new Map<string, number>();

  constructor(context: TrackerContext) {
    this.#context = context;
    context.jobs.handle(SYNC_JOB, ({ key }) => this.#work(key));
  }

  /** Tries the credential and the target, and records the outcome in the connection's health. */
  check(connection: Connection): Promise<void> {
    return this.#look(connection, (client) => client.check());
  }

  async #work(id: string): Promise<{ againAt: number } | undefined> {
    const { connections, tasks, links } = this.#context;
    for (const end = Date.now() + SLICE; ; ) {
      const connection = connections.find(id);
      if (connection?.state !== 'enabled') return undefined;
      const gap = TRACKER_CONNECTORS[connection.kind].writeGap;
      const free = Math.max(connection.paused_until, (this.#spentUntil.get(id) ?? 0) - (BURST - 1) * gap);
      if (free > Date.now() || Date.now() > end) return { againAt: free };
      const task = tasks.next(id);
      const watching = connection.poll_fault || connection.fault || links.longestUnread(id, 1).length;
      const pollAt = watching ? connection.poll_at : Number.POSITIVE_INFINITY;
      if (pollAt <= Date.now() && (!task || task.background)) await this.#poll(connection);
      else if (task) await this.#perform(connection, task);
      else {
        const againAt = Math.min(pollAt, tasks.nextDue(id));
        return Number.isFinite(againAt) ? { againAt } : undefined;
      }
    }
  }

  async #poll(connection: Connection): Promise<void> {
    const { connections, links, tasks } = this.#context;
    const { id } = connection;
    connections.set(id, { poll_at: Date.now() + pollInterval(connection) });
    if (links.longestUnread(id, 1).length)
      await this.#look(connection, (client) => poll(this.#context, connection, client));
    else await this.check(connection);
    if (!Number.isFinite(tasks.nextDue(id))) connections.set(id, NO_FAULT);
    reread(this.#context, id, REREAD_EACH_POLL);
  }

  /** A call that only reads. Its failure holds up no work, unless the tracker asks for a pause. */
  async #look(connection: Connection, look: (client: TrackerClient) => Promise<void>): Promise<void> {
    const { connections, jobs } = this.#context;
    try {
      await look(await this.#client(connection));
      connections.set(connection.id, { ...NO_POLL_FAULT, succeeded_at: Date.now() });
    } catch (error) {
      const fault = explain(error, connection);
      if (!this.#isCurrent(connection)) return;
      if (fault.code === 'rate-limited' || fault.retryAt) pause(this.#context, connection, fault);
      else connections.set(connection.id, { poll_fault: fault.code, poll_fault_detail: fault.detail });
      jobs.add(SYNC_JOB, connection.id);
    }
  }

  async #perform(connection: Connection, task: Task): Promise<void> {
    const { issues, tasks } = this.#context;
    const { id, kind } = connection;
    if (task.kind !== 'read')
      this.#spentUntil.set(id, Math.max(this.#spentUntil.get(id) ?? 0, Date.now()) + TRACKER_CONNECTORS[kind].writeGap);
    try {
      if (await new Mirror(this.#context, connection, await this.#client(connection)).perform(task)) this.#done(task);
      else {
        tasks.set(task, { due: Date.now() + LOOK_AGAIN });
        this.#context.connections.set(id, { failures: 0 });
      }
    } catch (error) {
      if (issues.find(task.issue) && this.#isCurrent(connection)) await this.#failed(connection, task, error);
    }
  }

  #done(task: Task): void {
    const { connections, tasks } = this.#context;
    const now = Date.now();
    const poll_at = Math.min(connections.find(task.tracker)?.poll_at ?? 0, now + SHORTEST_POLL);
    tasks.finish(task);
    connections.set(task.tracker, {
      ...NO_FAULT,
      succeeded_at: now,
      ...(task.kind !== 'read' && { active_at: now, poll_at }),
      ...(task.kind === 'create' && NO_POLL_FAULT),
    });
  }

  async #failed(connection: Connection, task: Task, error: unknown): Promise<void> {
    const { tasks } = this.#context;
    const failures = task.failures + 1;
    const missing = failedWith(error, 'not-found') && task.kind !== 'create';
    // A reading holds up nothing: the poll comes back to it, and reports a fault of the whole connection.
    const hopeless = error instanceof Problem || failedWith(error, 'not-found', 'refused', 'bad-target');
    if (task.kind === 'read' && (hopeless || (failures > PATIENCE && failedWith(error, 'unreachable'))))
      return tasks.finish(task);
    if (failedWith(error, 'refused') || (missing && (await this.#targetExists(connection))))
      return tasks.set(task, {
        error: (error as Error).message,
        failures,
        due: backoff(5 * SECOND, task.failures, 6 * HOUR),
      });
    const fault = explain(error, connection);
    const resumeAt = pause(this.#context, connection, fault);
    // A failure that only this task provokes must not keep the others waiting behind it.
    if (missing || fault.code === 'unreachable')
      tasks.set(task, {
        failures,
        due: resumeAt + (failures > PATIENCE ? Math.min(failures * LOOK_AGAIN, 10 * MINUTE) : 0),
      });
  }

  async #targetExists(connection: Connection): Promise<boolean> {
    const client = await this.#client(connection);
    return client.check().then(
      () => true,
      () => false,
    );
  }

  /** A failure with settings that an admin has replaced meanwhile says nothing about the new ones. */
  #isCurrent(connection: Connection): boolean {
    const current = this.#context.connections.find(connection.id);
    return current !== undefined && settingsOf(current) === settingsOf(connection);
  }

  async #client(connection: Connection): Promise<TrackerClient> {
    const settings = settingsOf(connection);
    const known = this.#clients.get(connection.id);
    if (known?.settings === settings) return known.client;
    const credential = await this.#context.vault.open(credentialLabel(connection.id), connection.credential);
    const client = clientFor(this.#context, connection, credential);
    this.#clients.set(connection.id, { settings, client });
    return client;
  }
}

const settingsOf = ({ target, base_url, issue_type, credential }: Connection): string =>
  JSON.stringify([target, base_url, issue_type, credential]);
