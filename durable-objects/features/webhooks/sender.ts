import { HOUR, iso, jittered, MINUTE, SECOND } from '../../../core/time.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { log } from '../../platform/log.ts';
import type { Vault } from '../../platform/vault.ts';
import { attempt, type Outcome } from './attempt.ts';
import type { Deliveries, DeliveryRow } from './deliveries.ts';
import type { Endpoint, Endpoints } from './endpoints.ts';

const JOB = 'send-webhook';
const RETRIES = [3 * SECOND, 10 * SECOND, MINUTE, 5 * MINUTE, 30 * MINUTE, 2 * HOUR, 5 * HOUR, 10 * HOUR, 14 * HOUR];
/** An endpoint that has taken nothing for the length of the whole schedule is disabled. */
const LASTING_FAILURE = RETRIES.reduce((sum, delay) => sum + delay);
/** A job ends after this long, so that the alarm can. */
const SLICE = 2 * SECOND;
/** The platform lets an object wait on six connections at once. Endpoints known to fail get only some of them. */
const MOST_FAILING_CALLS = 3;

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
}

/** Sends deliveries: one job an endpoint, so that each gets one request at a time and none waits for another. */
export class Sender {
  readonly #deps: Dependencies;
  readonly #vault: Vault;
  readonly #endpoints: Endpoints;
  readonly #deliveries: Deliveries;
  #failingCalls = 0;

  constructor(deps: Dependencies, vault: Vault, endpoints: Endpoints, deliveries: Deliveries) {
    this.#deps = deps;
    this.#vault = vault;
    this.#endpoints = endpoints;
    this.#deliveries = deliveries;
    deps.jobs.handle(JOB, ({ key }) => this.#sendDue(key));
  }

  wake(id: string): void {
    this.#deps.jobs.add(JOB, id);
  }

  async #sendDue(id: string): Promise<{ againAt: number } | undefined> {
    for (const end = Date.now() + SLICE; ; ) {
      const endpoint = this.#endpoints.find(id);
      const delivery = this.#deliveries.next(id);
      if (!endpoint || endpoint.disabled_by || !delivery) return undefined;
      const due = Math.max(delivery.due, endpoint.paused_until);
      if (due > Date.now() || Date.now() > end) return { againAt: due };
      if (endpoint.error && this.#failingCalls >= MOST_FAILING_CALLS) return { againAt: Date.now() + jittered(SECOND) };
      await this.#send(endpoint, delivery);
    }
  }

  async #send(endpoint: Endpoint, delivery: DeliveryRow): Promise<void> {
    const { db, env } = this.#deps;
    const start = Date.now();
    const failing = endpoint.error ? 1 : 0;
    this.#failingCalls += failing;
    const outcome = await attempt(endpoint, delivery, this.#vault, env).finally(() => {
      this.#failingCalls -= failing;
    });
    const { status, error, retryAt = 0 } = outcome;
    const now = Date.now();
    const current = this.#endpoints.find(endpoint.id);
    // What an address that has been replaced meanwhile said tells nothing of the new one.
    if (current?.url !== endpoint.url) return;
    const delay = error ? RETRIES[delivery.failures] : undefined;
    const due = delay && Math.max(now + jittered(delay), retryAt);
    db.transaction(() => {
      this.#deliveries.record(delivery, { at: iso(start), status, error, durationMs: now - start }, due);
      this.#endpoints.set(
        endpoint.id,
        error ? afterFailure(current, outcome) : { succeeded_at: now, failing_since: null, error },
      );
    });
    if (error) log('warn', 'webhook.failed', { webhook: endpoint.id, delivery: delivery.id, status });
  }
}

function afterFailure(endpoint: Endpoint, { status, error, retryAt, overloaded }: Outcome): Partial<Endpoint> {
  const now = Date.now();
  const since = endpoint.failing_since ?? now;
  const rest = overloaded ? jittered(Math.min(SECOND + (now - since) / 4, 5 * MINUTE)) : 0;
  const disabled = status === 410 ? 'gone' : now - since >= LASTING_FAILURE ? 'lasting-failure' : undefined;
  return { error, failing_since: since, paused_until: retryAt ?? now + rest, disabled_by: disabled };
}
