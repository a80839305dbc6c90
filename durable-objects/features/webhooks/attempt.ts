import { Webhook } from 'standardwebhooks';
import { fetchWithTimeout, NoReplyError } from '../../../connectors/http/call.ts';
import { retryAfter } from '../../../connectors/http/retry-after.ts';
import { checkTarget } from '../../../connectors/http/target.ts';
import { Problem } from '../../../core/problem.ts';
import { SECOND } from '../../../core/time.ts';
import type { Env } from '../../platform/env.ts';
import type { Vault } from '../../platform/vault.ts';
import type { DeliveryRow } from './delivery-store.ts';
import { secretLabel, type WebhookEndpoint } from './endpoint-store.ts';

export interface AttemptResult {
  status: number | null;
  /** The error is null after a success. */
  error: string | null;
  retryAt?: number;
  /** The endpoint gets more requests than it can handle. */
  overloaded?: boolean;
}

async function signatureHeaders(
  endpoint: WebhookEndpoint,
  { id, payload }: DeliveryRow,
  vault: Vault,
): Promise<Record<string, string>> {
  const now = new Date();
  const { secret, old_secret, old_secret_until } = endpoint;
  const sealed = old_secret && old_secret_until > now.getTime() ? [secret, old_secret] : [secret];
  const secrets = await Promise.all(sealed.map((stored) => vault.open(secretLabel(endpoint.id), stored)));
  return {
    'webhook-id': id,
    'webhook-timestamp': String(Math.floor(now.getTime() / SECOND)),
    'webhook-signature': secrets.map((key) => new Webhook(key).sign(id, now, payload)).join(' '),
  };
}

async function resultOf({ ok, status, headers, body }: Response): Promise<AttemptResult> {
  await body?.cancel().catch(() => undefined);
  if (ok) return { status, error: null };
  const error = `It answered ${status}${status < 400 ? ', a redirect, which is not followed' : ''}.`;
  return { status, error, retryAt: retryAfter(headers), overloaded: [429, 502, 504].includes(status) };
}

/**
 * Signs and sends a delivery once. The address is checked again, because the operator may have forbidden private
 * targets since it was stored.
 */
export async function attemptDelivery(
  endpoint: WebhookEndpoint,
  delivery: DeliveryRow,
  vault: Vault,
  env: Env,
): Promise<AttemptResult> {
  try {
    const headers = await signatureHeaders(endpoint, delivery, vault);
    return await fetchWithTimeout(
      checkTarget(endpoint.url, env),
      { method: 'POST', headers, body: delivery.payload },
      resultOf,
    );
  } catch (error) {
    if (!(error instanceof NoReplyError || error instanceof Problem)) throw error;
    return { status: null, error: error.message, overloaded: error instanceof NoReplyError && error.timedOut };
  }
}
