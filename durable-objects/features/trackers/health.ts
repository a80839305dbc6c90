import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import type { Health } from '../../../core/schemas/health.ts';
import { isoOrNull } from '../../../core/time.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { TrackerConnection } from './connection-store.ts';
import type { TaskStore } from './task-store.ts';

const TRANSIENT_FAULTS = ['rate-limited', 'unreachable'];

interface Dependencies {
  issues: IssueStore;
  tasks: TaskStore;
}

export function healthOf({ issues, tasks }: Dependencies, connection: TrackerConnection): Health {
  const { waiting, refused } = tasks.summary(connection.id);
  const health = (state: Health['state'], code: string | null, detail: string | null, retryAt?: number): Health => ({
    state,
    code,
    detail,
    waiting,
    lastSuccessAt: isoOrNull(connection.succeeded_at),
    retryAt: isoOrNull(retryAt),
  });
  const healthWithFault = (code: string, detail: string | null, retryAt: number): Health =>
    health(TRANSIENT_FAULTS.includes(code) ? 'retrying' : 'failing', code, detail, retryAt);
  if (connection.state === 'disabled')
    return health('disabled', 'admin', 'An admin disabled it. Work waits until it is enabled.');
  if (connection.fault) return healthWithFault(connection.fault, connection.fault_detail, connection.paused_until);
  if (connection.poll_fault)
    return healthWithFault(connection.poll_fault, connection.poll_fault_detail, connection.poll_at);
  if (!refused) return health('ok', null, null);
  const { name } = TRACKER_CONNECTORS[connection.kind];
  const refusal = `${name} refused work on issue ${issues.get(refused.issue).number}.`;
  return healthWithFault('refused', `${refusal} ${refused.error} Correct it there, or drop the task.`, refused.due);
}
