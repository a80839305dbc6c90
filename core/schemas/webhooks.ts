import * as z from 'zod';
import { EVENT_TYPES } from '../events.ts';
import { Text, Timestamp, Uuid } from './common.ts';
import { Health } from './health.ts';

export const WebhookEventType = z.enum(EVENT_TYPES);
/** A webhook can subscribe to events of these types. */
export type WebhookEventType = z.infer<typeof WebhookEventType>;

export const NewWebhook = z.object({
  url: z.string().trim().min(1).max(2048).meta({ description: 'A public https address.' }),
  events: z.array(WebhookEventType).min(1).max(100).optional().meta({ description: 'Left out: all that exist today.' }),
  description: Text.max(255).optional(),
});
/** A new webhook needs a public https `url`. Without `events`, it subscribes to all the types that exist today. */
export type NewWebhook = z.infer<typeof NewWebhook>;

export const WebhookChanges = NewWebhook.extend({ enabled: z.boolean() }).partial();
/**
 * An update of a webhook changes only the fields that it gives. While `enabled` is false, the webhook gets no new
 * events.
 */
export type WebhookChanges = z.infer<typeof WebhookChanges>;

export const Webhook = z
  .object({
    id: Uuid,
    url: z.string(),
    events: z.array(WebhookEventType),
    description: z.string(),
    enabled: z.boolean(),
    createdAt: Timestamp,
    health: Health,
  })
  .meta({ id: 'Webhook' });
/** A webhook posts a project's `events` to its `url`. This describes it without its secret. */
export type Webhook = z.infer<typeof Webhook>;

export const WebhookWithSecret = Webhook.extend({
  secret: z.string().meta({ description: 'Verifies deliveries. Shown once; stored encrypted.' }),
});
/**
 * A webhook that is new, or whose secret was replaced, comes with the `secret` that verifies its deliveries. That is
 * shown only this once.
 */
export type WebhookWithSecret = z.infer<typeof WebhookWithSecret>;

export const SecretRotation = z.object({
  overlap: z
    .number()
    .min(0)
    .max(30 * 86_400)
    .optional()
    .meta({ description: 'Seconds for which the old secret signs too; a day, if left out.' }),
});
/** After a webhook's secret is replaced, the old one signs too for `overlap` seconds, by default a day. */
export type SecretRotation = z.infer<typeof SecretRotation>;

export const DeliveryAttempt = z.object({
  at: Timestamp,
  status: z.number().nullable().meta({ description: 'The HTTP status; null without a reply.' }),
  error: z.string().nullable(),
  durationMs: z.number(),
});
/** This is one attempt to deliver an event. `status` is the reply's HTTP status, or null without a reply. */
export type DeliveryAttempt = z.infer<typeof DeliveryAttempt>;

export const Delivery = z
  .object({
    id: Uuid.meta({ description: 'The `webhook-id` header of every attempt.' }),
    type: z.string(),
    state: z.enum(['pending', 'delivered', 'failed']),
    createdAt: Timestamp,
    nextAttemptAt: Timestamp.nullable(),
    attempts: z.array(DeliveryAttempt).meta({ description: 'The last 20, oldest first.' }),
  })
  .meta({ id: 'Delivery' });
/**
 * A delivery takes one event to one webhook, and lists its latest attempts, oldest first. Its `id` is the `webhook-id`
 * header of every attempt.
 */
export type Delivery = z.infer<typeof Delivery>;

export const DeliveryWithPayload = Delivery.extend({
  payload: z.object({ type: z.string(), timestamp: Timestamp, data: z.record(z.string(), z.unknown()) }),
});
/** This is a delivery with the `payload` that is posted as its body. */
export type DeliveryWithPayload = z.infer<typeof DeliveryWithPayload>;
