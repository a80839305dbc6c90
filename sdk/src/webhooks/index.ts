import { Webhook, WebhookVerificationError } from 'standardwebhooks';
import type { EventData } from '../../../core/events.ts';
import { StoreyboardError } from '../errors.ts';

export { StoreyboardError };

type Data = EventData & {
  /** An admin asked for a test of the webhook whose id is `webhook`. */
  'webhook.test': { webhook: string };
};

/**
 * A webhook delivers one event at a time. Narrow it by `type`, and ignore types that you do not know: later releases
 * may add some.
 */
export type WebhookEvent<Type extends keyof Data = keyof Data> = {
  [Name in Type]: {
    /** This is the `webhook-id` header. An event can arrive more than once, always with the same id. */
    id: string;
    /** The type says what happened, and decides what `data` holds. */
    type: Name;
    /** The event happened at this time, given in ISO 8601. */
    timestamp: string;
    /** The data tells what the event is about, and always has the id of its `project`. */
    data: Data[Name] & { project: string };
  };
}[Type];

/** A request's headers may be passed as `fetch` gives them or as Node does. */
export type WebhookHeaders =
  | {
      /** Returns the value of a header, or null if the request has none of this name. */
      get(name: string): string | null;
    }
  | Record<string, string | string[] | undefined>;

function headerOf(headers: WebhookHeaders, name: string): string {
  if (typeof headers.get === 'function') return headers.get(name) ?? '';
  const value = Object.entries(headers).find(([key]) => key.toLowerCase() === name)?.[1];
  return [value ?? ''].flat().join(' ');
}

/**
 * Checks a delivery's signature, and returns its event. Pass the body exactly as it arrived: a parsed one throws a
 * `TypeError`. Throws a `StoreyboardError` with the code `bad-signature` if the delivery was not signed with `secret`
 * in the last five minutes.
 *
 * @example
 * ```ts
 * import { verifyWebhook } from '@storeyboard/sdk/webhooks';
 *
 * async function receive(request: Request, secret: string): Promise<Response> {
 *   const event = verifyWebhook(await request.text(), request.headers, secret);
 *   if (event.type === 'issue.created') console.log(event.data.issue.title);
 *   return new Response(null, { status: 204 });
 * }
 * ```
 */
export function verifyWebhook(
  body: string | Uint8Array | ArrayBuffer,
  headers: WebhookHeaders,
  secret: string,
): WebhookEvent {
  const names = ['webhook-id', 'webhook-timestamp', 'webhook-signature'];
  const signed = Object.fromEntries(names.map((name) => [name, headerOf(headers, name)]));
  const raw = body instanceof ArrayBuffer ? new Uint8Array(body) : body;
  if (typeof raw !== 'string' && !ArrayBuffer.isView(raw))
    throw new TypeError(
      'verifyWebhook needs the raw body, as a string or bytes. Turn off JSON parsing for this route.',
    );
  try {
    return { ...(new Webhook(secret).verify(raw, signed) as object), id: signed['webhook-id'] } as WebhookEvent;
  } catch (cause) {
    if (!(cause instanceof WebhookVerificationError)) throw cause;
    throw new StoreyboardError('bad-signature', `The delivery cannot be trusted: ${cause.message}.`, { cause });
  }
}
