import { HOUR, iso, jittered, MINUTE, SECOND } from '../../../core/time.ts';
import type { ProjectTrashState } from '../../contracts/trash.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { log } from '../../platform/log.ts';
import type { Vault } from '../../platform/vault.ts';
import { type AttemptResult, attemptDelivery } from './attempt.ts';
import type { DeliveryRow, DeliveryStore } from './delivery-store.ts';
import type { EndpointStore, WebhookEndpoint } from './endpoint-store.ts';

const DELIVERY_JOB = 'send-webhook';
const RETRY_DELAYS_MS = [
  3 * SECOND,
  10 * SECOND,
  MINUTE,
  5 * MINUTE,
  30 * MINUTE,
  2 * HOUR,
  5 * HOUR,
  10 * HOUR,
  14 * HOUR,
];
/** An endpoint that has accepted nothing for the length of the whole schedule is disabled. */
export const DISABLE_AFTER_MS = RETRY_DELAYS_MS.reduce((sum, delay) => sum + delay);
/** A run of the job ends after this long, so that the alarm can end too. */
const SLICE_MS = 2 * SECOND;
/** The platform lets an object wait on six connections at once. Endpoints known to fail get only some of them. */
const MAX_FAILING_CALLS = 3;

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  vault: Vault;
  project: ProjectTrashState;
  endpoints: EndpointStore;
  deliveries: DeliveryStore;
}

/** Sends deliveries. Each endpoint has one job, so that it gets one request at a time and waits for no other. */
export class DeliveryJob {
  readonly #deps: Dependencies;
  #failingCalls = 0;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.jobs.handle(DELIVERY_JOB, ({ key }) => this.#sendDue(key));
    deps.project.onRestore(() => {
      for (const { id, failing_since } of deps.endpoints.all()) {
        // The days in the trash must not count as days of failure, which would disable the endpoint.
        if (failing_since) deps.endpoints.set(id, { failing_since: Date.now() });
        this.wake(id);
      }
    });
  }

  wake(id: string): void {
    this.#deps.jobs.add(DELIVERY_JOB, id);
  }

  async #sendDue(id: string): Promise<{ againAt: number } | undefined> {
    const { project, endpoints, deliveries } = this.#deps;
    for (const end = Date.now() + SLICE_MS; ; ) {
      const endpoint = endpoints.find(id);
      const delivery = deliveries.next(id);
      if (!endpoint || endpoint.disabled_by || !delivery || project.isTrashed()) return undefined;
      const due = Math.max(delivery.due, endpoint.paused_until);
      if (due > Date.now() || Date.now() > end) return { againAt: due };
      if (endpoint.error && this.#failingCalls >= MAX_FAILING_CALLS) return { againAt: Date.now() + jittered(SECOND) };
      await this.#send(endpoint, delivery);
    }
  }

  async #send(endpoint: WebhookEndpoint, delivery: DeliveryRow): Promise<void> {
    const { db, env, vault, endpoints, deliveries } = this.#deps;
    const start = Date.now();
    const failing = endpoint.error ? 1 : 0;
    this.#failingCalls += failing;
    const result = await attemptDelivery(endpoint, delivery, vault, env).finally(() => {
      this.#failingCalls -= failing;
    });
    const { status, error, retryAt = 0 } = result;
    const now = Date.now();
    const current = endpoints.find(endpoint.id);
    // The URL may have been replaced meanwhile. The old one's answer tells nothing about the new one.
    if (current?.url !== endpoint.url) return;
    const delay = error ? RETRY_DELAYS_MS[delivery.failures] : undefined;
    const due = delay && Math.max(now + jittered(delay), retryAt);
    db.transaction(() => {
      deliveries.recordAttempt(delivery, { at: iso(start), status, error, durationMs: now - start }, due);
      endpoints.set(
        endpoint.id,
        error ? changesAfterFailure(current, result) : { succeeded_at: now, failing_since: null, error },
      );
    });
    if (error) log('warn', 'webhook.failed', { webhook: endpoint.id, delivery: delivery.id, status });
  }
}

function changesAfterFailure(
  endpoint: WebhookEndpoint,
  { status, error, retryAt, overloaded }: AttemptResult,
): Partial<WebhookEndpoint> {
  const now = Date.now();
  const since = endpoint.failing_since ?? now;
  const pauseMs = overloaded ? jittered(Math.min(SECOND + (now - since) / 4, 5 * MINUTE)) : 0;
  const disabled = status === 410 ? 'gone' : now - since >= DISABLE_AFTER_MS ? 'lasting-failure' : undefined;
  return { error, failing_since: since, paused_until: retryAt ?? now + pauseMs, disabled_by: disabled };
}
