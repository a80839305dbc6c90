import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type {
  Delivery,
  DeliveryWithPayload,
  NewWebhook,
  SecretRotation,
  Webhook,
  WebhookChanges,
  WebhookWithSecret,
} from '../../core/schemas/webhooks.ts';

/** Manages the endpoints to which a project's events are sent, and the log of their deliveries. */
export interface WebhooksApi {
  create(id: string, webhook: NewWebhook): Promise<WebhookWithSecret>;
  get(id: string): Webhook;
  list(query: PageQuery): Page<Webhook>;
  update(id: string, changes: WebhookChanges): Webhook;
  remove(id: string): void;
  /** Makes a new secret. The old one signs too for `overlap` seconds. */
  rotateSecret(id: string, operation: string, options: SecretRotation): Promise<WebhookWithSecret>;
  /** Queues a `webhook.test` delivery, whose id is the operation's. */
  test(id: string, operation: string): DeliveryWithPayload;
  /** Queues a delivery again, from the start of the retry schedule. */
  redeliver(id: string, delivery: string, operation: string): DeliveryWithPayload;
  /** Lists deliveries, newest first. */
  deliveries(id: string, query: PageQuery): Page<Delivery>;
  delivery(id: string, delivery: string): DeliveryWithPayload;
}
