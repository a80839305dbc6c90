import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import type { Health } from '../../../core/schemas/health.ts';
import type { Tracker } from '../../../core/schemas/trackers.ts';
import { iso, isoOrNull } from '../../../core/time.ts';
import type { Connection } from './connections.ts';
import type { TrackerContext } from './context.ts';

const PASSING = ['rate-limited', 'unreachable'];

function healthOf({ tasks, issues }: TrackerContext, connection: Connection): Health {
  const { waiting, refused } = tasks.summary(connection.id);
  const health = (state: Health['state'], code: string | null, detail: string | null, retryAt?: number): Health => ({
    state,
    code,
    detail,
    waiting,
    lastSuccessAt: isoOrNull(connection.succeeded_at),
    retryAt: isoOrNull(retryAt),
  });
  const faulty = (code: string, detail: string | null, retryAt: number): Health =>
    health(PASSING.includes(code) ? 'retrying' : 'failing', code, detail, retryAt);
  if (connection.state === 'disabled')
    return health('disabled', 'admin', 'An admin disabled it. Work waits until it is enabled.');
  if (connection.fault) return faulty(connection.fault, connection.fault_detail, connection.paused_until);
  if (connection.poll_fault) return faulty(connection.poll_fault, connection.poll_fault_detail, connection.poll_at);
  if (!refused) return health('ok', null, null);
  const what = `${TRACKER_CONNECTORS[connection.kind].name} refused work on issue ${issues.get(refused.issue).number}.`;
  return faulty('refused', `${what} ${refused.error} Correct it there, or drop the task.`, refused.due);
}

export function trackerOf(context: TrackerContext, connection: Connection): Tracker {
  const { id, kind, target, origin } = connection;
  return {
    id,
    kind,
    target,
    baseUrl: connection.base_url,
    issueType: connection.issue_type,
    enabled: connection.state === 'enabled',
    createdAt: iso(connection.created_at),
    mirrored: context.links.count(id),
    inbound: {
      url: `${origin}/v1/projects/${context.address.project}/trackers/${id}/inbound`,
      lastEventAt: isoOrNull(connection.heard_at),
    },
    health: healthOf(context, connection),
  };
}
