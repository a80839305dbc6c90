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
import { SECOND } from '../../../core/time.ts';
import type { WebhooksApi } from '../../contracts/webhooks.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Once } from '../../platform/once.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import { Vault } from '../../platform/vault.ts';
import { Deliveries } from './deliveries.ts';
import { Endpoints, newSecret, secretLabel } from './endpoints.ts';
import { Sender } from './sender.ts';
import { webhookOf } from './view.ts';

const MOST_WEBHOOKS = 20;

const listOf = (events: readonly string[]): string => JSON.stringify([...new Set(events)]);

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  once: Once;
  events: ProjectEvents;
}

/** A project's webhooks: what admins do with them, and the listener that fills their outboxes. */
export class WebhookService implements WebhooksApi {
  readonly #deps: Dependencies;
  readonly #vault: Vault;
  readonly #endpoints: Endpoints;
  readonly #deliveries: Deliveries;
  readonly #sender: Sender;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    this.#vault = new Vault(deps.env, deps.address.project);
    this.#endpoints = new Endpoints(deps.db);
    this.#deliveries = new Deliveries(deps.db);
    this.#sender = new Sender(
      { db: deps.db, jobs: deps.jobs, env: deps.env },
      this.#vault,
      this.#endpoints,
      this.#deliveries,
    );
    deps.events.listen((event) => this.#store(event));
  }

  async create(id: string, { url, events, description = '' }: NewWebhook): Promise<WebhookWithSecret> {
    checkTarget(url, this.#deps.env);
    const secret = await this.#vault.seal(secretLabel(id), newSecret());
    this.#deps.once.run(id, () => {
      if (this.#endpoints.all().length >= MOST_WEBHOOKS)
        throw new Problem(413, 'too-many-webhooks', `A project has at most ${MOST_WEBHOOKS} webhooks. Delete one.`);
      this.#endpoints.add({ id, url, events: listOf(events ?? EVENT_TYPES), description, secret });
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
    const was = this.#endpoints.get(id);
    if (url !== undefined) checkTarget(url, this.#deps.env);
    this.#deps.db.transaction(() => {
      const disabled_by = enabled === undefined ? undefined : enabled ? null : 'admin';
      this.#endpoints.set(id, { url, description, events: events && listOf(events), disabled_by });
      const mended = (enabled && was.disabled_by) || (url ?? was.url) !== was.url;
      if (mended) {
        this.#endpoints.set(id, { paused_until: 0, failing_since: null, error: null });
        this.#deliveries.restartPending(id);
      }
      this.#sender.wake(id);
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

  async rotateSecret(id: string, operation: string, { overlap = 86_400 }: SecretRotation): Promise<WebhookWithSecret> {
    const label = secretLabel(id);
    const secret = await this.#vault.seal(label, newSecret());
    // After the Worker's key has changed, a new secret is the way out, and the old one can sign nothing.
    const readable = await this.#vault.open(label, this.#endpoints.get(id).secret).catch(() => undefined);
    this.#deps.once.run(operation, () => {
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

  #store({ type, data }: ProjectEvent): void {
    for (const { id, events, disabled_by } of this.#endpoints.all()) {
      if (disabled_by || !JSON.parse(events).includes(type)) continue;
      this.#deliveries.add(id, crypto.randomUUID(), type, { project: this.#deps.address.project, ...data });
      this.#sender.wake(id);
    }
  }

  #sendNow(id: string, operation: string, queue: () => void): void {
    this.#deps.once.run(operation, () => {
      if (this.#endpoints.get(id).disabled_by)
        throw new Problem(409, 'webhook-disabled', 'The webhook is disabled. Enable it first.');
      queue();
      this.#endpoints.set(id, { paused_until: 0 });
      this.#sender.wake(id);
    });
  }

  async #withSecret(id: string): Promise<WebhookWithSecret> {
    return { ...this.get(id), secret: await this.#vault.open(secretLabel(id), this.#endpoints.get(id).secret) };
  }
}
