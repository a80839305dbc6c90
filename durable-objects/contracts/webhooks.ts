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

export interface WebhooksApi {
  create(id: string, webhook: NewWebhook): Promise<WebhookWithSecret>;
  get(id: string): Webhook;
  list(query: PageQuery): Page<Webhook>;
  update(id: string, changes: WebhookChanges): Webhook;
  remove(id: string): void;
  rotateSecret(id: string, operation: string, options: SecretRotation): Promise<WebhookWithSecret>;
  test(id: string, operation: string): DeliveryWithPayload;
  redeliver(id: string, delivery: string, operation: string): DeliveryWithPayload;
  deliveries(id: string, query: PageQuery): Page<Delivery>;
  delivery(id: string, delivery: string): DeliveryWithPayload;
}
