import { toHex } from '../../core/ids.ts';
import type { InboundRequest } from './connector.ts';
import { tryParseJson } from './http.ts';

const utf8 = new TextEncoder();

/** Compares digests, so that the time taken tells nothing of the secret, not even its length. */
export async function secretsMatch(given: string | null, expected: string): Promise<boolean> {
  const digest = (text: string): Promise<ArrayBuffer> => crypto.subtle.digest('SHA-256', utf8.encode(text));
  return given !== null && crypto.subtle.timingSafeEqual(await digest(given), await digest(expected));
}

/** Tells whether a header holds `prefix` and the hexadecimal HMAC-SHA256 of the raw body. */
export async function hasValidSignature(
  request: InboundRequest,
  secret: string,
  header: string,
  prefix = '',
): Promise<boolean> {
  const key = await crypto.subtle.importKey('raw', utf8.encode(secret), { name: 'HMAC', hash: 'SHA-256' }, false, [
    'sign',
  ]);
  const mac = new Uint8Array(await crypto.subtle.sign('HMAC', key, request.bytes));
  return secretsMatch(request.headers.get(header), prefix + toHex(mac));
}

/** Parses the body as JSON, also if it came as a form's `payload` field, which is GitHub's default. */
export function payloadOf({ bytes }: InboundRequest): unknown {
  const text = new TextDecoder().decode(bytes);
  return tryParseJson(text.startsWith('payload=') ? (new URLSearchParams(text).get('payload') ?? '') : text);
}
