import type { Health } from '../../../core/schemas/health.ts';
import type { Webhook } from '../../../core/schemas/webhooks.ts';
import { iso, isoOrNull } from '../../../core/time.ts';
import type { Deliveries } from './deliveries.ts';
import type { DisabledBy, Endpoint } from './endpoints.ts';

const DISABLED: Record<DisabledBy, string> = {
  admin: 'An admin disabled it.',
  gone: 'The endpoint answered 410 Gone.',
  'lasting-failure': 'The endpoint took no delivery for over a day.',
};

function healthOf({ id, disabled_by, error, paused_until, succeeded_at }: Endpoint, deliveries: Deliveries): Health {
  const counts = { waiting: deliveries.waiting(id), lastSuccessAt: isoOrNull(succeeded_at), retryAt: null };
  if (disabled_by) {
    const detail = `${DISABLED[disabled_by]} It gets no new events until it is enabled again.`;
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

export const webhookOf = (endpoint: Endpoint, deliveries: Deliveries): Webhook => ({
  id: endpoint.id,
  url: endpoint.url,
  events: JSON.parse(endpoint.events),
  description: endpoint.description,
  enabled: !endpoint.disabled_by,
  createdAt: iso(endpoint.created_at),
  health: healthOf(endpoint, deliveries),
});
