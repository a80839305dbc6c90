import type { Health } from '../../../core/schemas/health.ts';
import { HOUR, isoOrNull } from '../../../core/time.ts';
import { DISABLE_AFTER_MS } from './delivery-job.ts';
import type { DeliveryStore } from './delivery-store.ts';
import type { DisabledBy, WebhookEndpoint } from './endpoint-store.ts';

const DISABLED_REASONS: Record<DisabledBy, string> = {
  admin: 'An admin disabled it.',
  gone: 'The endpoint answered 410 Gone.',
  'lasting-failure': `The endpoint took no delivery for over ${Math.floor(DISABLE_AFTER_MS / HOUR)} hours.`,
};

export function healthOf(
  { id, disabled_by, error, paused_until, succeeded_at }: WebhookEndpoint,
  deliveries: DeliveryStore,
): Health {
  const counts = { waiting: deliveries.countPending(id), lastSuccessAt: isoOrNull(succeeded_at), retryAt: null };
  if (disabled_by) {
    const detail = `${DISABLED_REASONS[disabled_by]} It gets no new events until it is enabled again.`;
    return { state: 'disabled', code: disabled_by, detail, ...counts };
  }
  if (!error) return { state: 'ok', code: null, detail: null, ...counts };
  const due = deliveries.next(id)?.due;
  return {
    state: due ? 'retrying' : 'failing',
    code: 'delivery-failed',
    detail: `The last delivery failed. ${error}`,
    ...counts,
    retryAt: isoOrNull(due && Math.max(due, paused_until)),
  };
}
