import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { MINUTE, SECOND } from '../../../core/time.ts';
import type { Connection } from './connections.ts';
import type { TrackerContext } from './context.ts';
import { takeState } from './incoming.ts';
import { CLOCK_SKEW } from './mirror.ts';

/** After a long pause in a busy tracker, the rest is left to the rereading. */
const MOST_CHANGES = 10_000;

export const SHORTEST_POLL = 30 * SECOND;

/** Often while people are at work, seldom when they are not. */
export const pollInterval = ({ active_at }: Connection): number =>
  Math.round(Math.min(Math.max((Date.now() - active_at) / 4, SHORTEST_POLL), 10 * MINUTE));

/** Queues the copies that have gone longest unread. This finds what a tracker's list of changes leaves out. */
export function reread({ links, tasks }: TrackerContext, tracker: string, count: number): void {
  for (const { issue } of links.longestUnread(tracker, count))
    tasks.add({ tracker, issue, kind: 'read', background: 1 });
}

/** Repairs lost events: takes the state of the copies that changed, and queues the reading of their comments. */
export async function poll(context: TrackerContext, connection: Connection, client: TrackerClient): Promise<void> {
  const { connections, links, tasks } = context;
  const tracker = connection.id;
  const start = Date.now();
  let seen = 0;
  for await (const remote of client.changedSince(connection.polled_to - CLOCK_SKEW)) {
    if (++seen > MOST_CHANGES) break;
    const link = links.byRemote(tracker, remote.id);
    if (!link) continue;
    takeState(context, connection, remote);
    if ((remote.updatedAt ?? 0) > link.read_version)
      tasks.add({ tracker, issue: link.issue, kind: 'read', background: 1 });
  }
  connections.set(tracker, { polled_to: start });
}
