import { checkTarget } from '../../../connectors/http/target.ts';
import { EVENT_TYPES, type ProjectEvent } from '../../../core/events.ts';
import { sliceToPage } from '../../../core/paging.ts';
import { Problem } from '../../../core/problem.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type {
  Delivery,
  DeliveryWithPayload,
  NewWebhook,
  SecretRotation,
  Webhook,
  WebhookChanges,
  WebhookWithSecret,
} from '../../../core/schemas/webhooks.ts';
import { DAY, iso, SECOND } from '../../../core/time.ts';
import type { ProjectTrashState } from '../../contracts/trash.ts';
import type { WebhooksApi } from '../../contracts/webhooks.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import { Vault } from '../../platform/vault.ts';
import { DeliveryJob } from './delivery-job.ts';
import { DeliveryStore } from './delivery-store.ts';
import { EndpointStore, newSecret, secretLabel, type WebhookEndpoint } from './endpoint-store.ts';
import { healthOf } from './health.ts';

const MAX_WEBHOOKS = 20;
const DEFAULT_OVERLAP_SECONDS = DAY / SECOND;

const eventsToJson = (events: readonly string[]): string => JSON.stringify([...new Set(events)]);

const webhookOf = (endpoint: WebhookEndpoint, deliveries: DeliveryStore): Webhook => ({
  id: endpoint.id,
  url: endpoint.url,
  events: JSON.parse(endpoint.events),
  description: endpoint.description,
  enabled: !endpoint.disabled_by,
  createdAt: iso(endpoint.created_at),
  health: healthOf(endpoint, deliveries),
});

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  idempotency: IdempotencyStore;
  events: ProjectEvents;
  project: ProjectTrashState;
}

/** Answers what admins ask of a project's webhooks, and queues a delivery for each event that they subscribe to. */
export class WebhookService implements WebhooksApi {
  readonly #deps: Omit<Dependencies, 'jobs' | 'events' | 'project'>;
  readonly #vault: Vault;
  readonly #endpoints: EndpointStore;
  readonly #deliveries: DeliveryStore;
  readonly #deliveryJob: DeliveryJob;

  constructor({ db, jobs, env, address, idempotency, events, project }: Dependencies) {
    const vault = new Vault(env, address.project);
    const endpoints = new EndpointStore(db);
    const deliveries = new DeliveryStore(db);
    this.#deps = { db, env, address, idempotency };
    this.#vault = vault;
    this.#endpoints = endpoints;
    this.#deliveries = deliveries;
    this.#deliveryJob = new DeliveryJob({ db, jobs, env, vault, project, endpoints, deliveries });
    events.listen((event) => this.#queueEvent(event));
  }

  async create(id: string, { url, events, description = '' }: NewWebhook): Promise<WebhookWithSecret> {
    checkTarget(url, this.#deps.env);
    const secret = await this.#vault.seal(secretLabel(id), newSecret());
    this.#deps.idempotency.run(id, () => {
      if (this.#endpoints.all().length >= MAX_WEBHOOKS)
        throw new Problem(413, 'too-many-webhooks', `A project has at most ${MAX_WEBHOOKS} webhooks. Delete one.`);
      this.#endpoints.add({ id, url, events: eventsToJson(events ?? EVENT_TYPES), description, secret });
    });
    return this.#withSecret(id);
  }

  get(id: string): Webhook {
    return webhookOf(this.#endpoints.get(id), this.#deliveries);
  }

  list(query: PageQuery): Page<Webhook> {
    return sliceToPage(
      this.#endpoints.all().map((endpoint) => webhookOf(endpoint, this.#deliveries)),
      query,
    );
  }

  update(id: string, { url, events, description, enabled }: WebhookChanges): Webhook {
    const previous = this.#endpoints.get(id);
    if (url !== undefined) checkTarget(url, this.#deps.env);
    this.#deps.db.transaction(() => {
      const disabled_by = enabled === undefined ? undefined : enabled ? null : 'admin';
      this.#endpoints.set(id, { url, description, events: events && eventsToJson(events), disabled_by });
      const startsAfresh = (enabled && previous.disabled_by) || (url ?? previous.url) !== previous.url;
      if (startsAfresh) {
        this.#endpoints.set(id, { paused_until: 0, failing_since: null, error: null });
        this.#deliveries.restartPending(id);
      }
      this.#deliveryJob.wake(id);
    });
    return this.get(id);
  }

  remove(id: string): void {
    this.#endpoints.get(id);
    this.#deps.db.transaction(() => {
      this.#endpoints.remove(id);
      this.#deliveries.removeAll(id);
    });
  }

  async rotateSecret(
    id: string,
    operation: string,
    { overlap = DEFAULT_OVERLAP_SECONDS }: SecretRotation,
  ): Promise<WebhookWithSecret> {
    const label = secretLabel(id);
    const secret = await this.#vault.seal(label, newSecret());
    // If the Worker's key has changed, the old secret cannot be read and so cannot sign. A new secret must still work.
    const readable = await this.#vault.open(label, this.#endpoints.get(id).secret).catch(() => undefined);
    this.#deps.idempotency.run(operation, () => {
      const old_secret = readable && overlap ? this.#endpoints.get(id).secret : null;
      this.#endpoints.set(id, { secret, old_secret, old_secret_until: Math.round(Date.now() + overlap * SECOND) });
    });
    return this.#withSecret(id);
  }

  test(id: string, operation: string): DeliveryWithPayload {
    const data = { project: this.#deps.address.project, webhook: id };
    this.#sendNow(id, operation, () => this.#deliveries.add(id, operation, 'webhook.test', data));
    return this.delivery(id, operation);
  }

  redeliver(id: string, delivery: string, operation: string): DeliveryWithPayload {
    this.delivery(id, delivery);
    this.#sendNow(id, operation, () => this.#deliveries.restart(id, delivery));
    return this.delivery(id, delivery);
  }

  deliveries(id: string, query: PageQuery): Page<Delivery> {
    return this.#deliveries.list(this.#endpoints.get(id).id, query);
  }

  delivery(id: string, delivery: string): DeliveryWithPayload {
    return this.#deliveries.get(this.#endpoints.get(id).id, delivery);
  }

  #queueEvent({ type, data }: ProjectEvent): void {
    for (const { id, events, disabled_by } of this.#endpoints.all()) {
      if (disabled_by || !JSON.parse(events).includes(type)) continue;
      this.#deliveries.add(id, crypto.randomUUID(), type, { project: this.#deps.address.project, ...data });
      this.#deliveryJob.wake(id);
    }
  }

  #sendNow(id: string, operation: string, queue: () => void): void {
    this.#deps.idempotency.run(operation, () => {
      if (this.#endpoints.get(id).disabled_by)
        throw new Problem(409, 'webhook-disabled', 'The webhook is disabled. Enable it first.');
      queue();
      this.#endpoints.set(id, { paused_until: 0 });
      this.#deliveryJob.wake(id);
    });
  }

  async #withSecret(id: string): Promise<WebhookWithSecret> {
    return { ...this.get(id), secret: await this.#vault.open(secretLabel(id), this.#endpoints.get(id).secret) };
  }
}
