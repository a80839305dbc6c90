import type {
  Delivery,
  DeliveryWithPayload,
  NewWebhook,
  SecretRotation,
  Webhook,
  WebhookChanges,
  WebhookWithSecret,
} from '../../../core/schemas/webhooks.ts';
import { Resource } from '../http/resource.ts';
import { type CallOptions, path } from '../http/transport.ts';

export type { Health } from '../../../core/schemas/health.ts';
export type { DeliveryAttempt, WebhookEventType } from '../../../core/schemas/webhooks.ts';
export type { Delivery, DeliveryWithPayload, NewWebhook, SecretRotation, Webhook, WebhookChanges, WebhookWithSecret };

/** `project.webhooks` manages the webhooks that post a project's events, signed, to your server. */
export class Webhooks extends Resource {
  /**
   * Adds a webhook. The reply is the only place where its secret, which `verifyWebhook` needs, is shown. Needs the role
   * `admin`.
   *
   * @example
   * ```ts
   * const { id, secret } = await project.webhooks.create({
   *   url: 'https://hooks.example.com/storeyboard',
   *   events: ['issue.created', 'comment.created'],
   * });
   * await project.webhooks.test(id);
   * ```
   */
  create(webhook: NewWebhook, options?: CallOptions): Promise<WebhookWithSecret> {
    return this.transport.json('POST', `${this.base}/webhooks`, { ...options, json: webhook });
  }

  /** Lists the project's webhooks, with their health. Needs the role `admin`. */
  list(): AsyncIterable<Webhook> {
    return this.transport.list(`${this.base}/webhooks`);
  }

  /** Fetches a webhook with its health. Needs the role `admin`. */
  get(id: string): Promise<Webhook> {
    return this.transport.json('GET', this.#pathTo(id));
  }

  /**
   * Changes, disables or enables a webhook. Enabling it, or giving it a new `url`, sends what waits at once. Needs the
   * role `admin`.
   */
  update(id: string, changes: WebhookChanges): Promise<Webhook> {
    return this.transport.json('PATCH', this.#pathTo(id), { json: changes });
  }

  /** Deletes a webhook and its deliveries. Needs the role `admin`. */
  delete(id: string): Promise<void> {
    return this.transport.json('DELETE', this.#pathTo(id));
  }

  /**
   * Replaces a webhook's secret. For `overlap` seconds, deliveries are signed with the old secret too. Needs the role
   * `admin`.
   */
  rotateSecret(id: string, rotation: SecretRotation = {}, options?: CallOptions): Promise<WebhookWithSecret> {
    return this.transport.json('POST', `${this.#pathTo(id)}/secret`, { ...options, json: rotation });
  }

  /** Queues a `webhook.test` event, whose outcome shows in `delivery`. Needs the role `admin`. */
  test(id: string, options?: CallOptions): Promise<DeliveryWithPayload> {
    return this.transport.json('POST', `${this.#pathTo(id)}/test`, options);
  }

  /** Lists a webhook's deliveries and their attempts, newest first. Needs the role `admin`. */
  deliveries(id: string): AsyncIterable<Delivery> {
    return this.transport.list(`${this.#pathTo(id)}/deliveries`);
  }

  /** Fetches one delivery with its payload. Needs the role `admin`. */
  delivery(id: string, delivery: string): Promise<DeliveryWithPayload> {
    return this.transport.json('GET', this.#pathTo(id) + path`/deliveries/${delivery}`);
  }

  /** Sends a delivery again, under the same `webhook-id`. Needs the role `admin`. */
  redeliver(id: string, delivery: string, options?: CallOptions): Promise<DeliveryWithPayload> {
    return this.transport.json('POST', this.#pathTo(id) + path`/deliveries/${delivery}/redeliver`, options);
  }

  #pathTo(id: string): string {
    return this.base + path`/webhooks/${id}`;
  }
}
