import { Webhook } from 'standardwebhooks';
import { call, NoReply } from '../../../connectors/http/call.ts';
import { retryAfter } from '../../../connectors/http/retry-after.ts';
import { checkTarget } from '../../../connectors/http/target.ts';
import { Problem } from '../../../core/problem.ts';
import { SECOND } from '../../../core/time.ts';
import type { Env } from '../../platform/env.ts';
import type { Vault } from '../../platform/vault.ts';
import type { DeliveryRow } from './deliveries.ts';
import { type Endpoint, secretLabel } from './endpoints.ts';

export interface Outcome {
  status: number | null;
  /** Null for a success. */
  error: string | null;
  retryAt?: number;
  /** The endpoint has more than it can take. */
  overloaded?: boolean;
}

async function headersFor(
  endpoint: Endpoint,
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

async function outcomeOf({ ok, status, headers, body }: Response): Promise<Outcome> {
  await body?.cancel().catch(() => undefined);
  if (ok) return { status, error: null };
  const error = `It answered ${status}${status < 400 ? ', a redirect, which is not followed' : ''}.`;
  return { status, error, retryAt: retryAfter(headers), overloaded: [429, 502, 504].includes(status) };
}

/** Signs and sends a delivery once. The target is checked again, as the setting may have changed. */
export async function attempt(endpoint: Endpoint, delivery: DeliveryRow, vault: Vault, env: Env): Promise<Outcome> {
  try {
    const headers = await headersFor(endpoint, delivery, vault);
    return await call(checkTarget(endpoint.url, env), { method: 'POST', headers, body: delivery.payload }, outcomeOf);
  } catch (error) {
    if (!(error instanceof NoReply || error instanceof Problem)) throw error;
    return { status: null, error: error.message, overloaded: error instanceof NoReply && error.timedOut };
  }
}
