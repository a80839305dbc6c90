import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { MINUTE, SECOND } from '../../../core/time.ts';
import type { ConnectionStore, TrackerConnection } from './connection-store.ts';
import type { IncomingChanges } from './incoming-changes.ts';
import type { LinkStore } from './link-store.ts';
import { CLOCK_SKEW_MS } from './task-executor.ts';
import type { TaskStore } from './task-store.ts';

/** A busy tracker may list more after a long pause. The rest is found when the copies are read again. */
const MAX_CHANGES_PER_POLL = 10_000;

export const MIN_POLL_INTERVAL_MS = 30 * SECOND;
const MAX_POLL_INTERVAL_MS = 10 * MINUTE;

/** A tracker is polled often while people are at work, and seldom when they are not. */
export const pollIntervalMs = ({ active_at }: TrackerConnection): number =>
  Math.round(Math.min(Math.max((Date.now() - active_at) / 4, MIN_POLL_INTERVAL_MS), MAX_POLL_INTERVAL_MS));

interface Dependencies {
  connections: ConnectionStore;
  links: LinkStore;
  tasks: TaskStore;
  incoming: IncomingChanges;
}

/** Makes up for lost webhook events by asking a tracker what has changed. */
export class Poller {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Applies the state of the copies that have changed, and queues the reading of their comments. */
  async poll(connection: TrackerConnection, client: TrackerClient): Promise<void> {
    const { connections, links, tasks, incoming } = this.#deps;
    const tracker = connection.id;
    const start = Date.now();
    let seen = 0;
    for await (const remote of client.changedSince(connection.polled_to - CLOCK_SKEW_MS)) {
      if (++seen > MAX_CHANGES_PER_POLL) break;
      const link = links.findByRemote(tracker, remote.id);
      if (!link) continue;
      incoming.applyState(connection, remote);
      if ((remote.updatedAt ?? 0) > link.read_version)
        tasks.add({ tracker, issue: link.issue, kind: 'read', background: 1 });
    }
    connections.set(tracker, { polled_to: start });
  }
}
