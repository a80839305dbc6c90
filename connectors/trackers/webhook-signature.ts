import { toHex } from '../../core/ids.ts';
import type { Inbound } from './connector.ts';
import { jsonOf } from './http.ts';

const utf8 = new TextEncoder();

/** Compares digests, so that the time taken tells nothing of the secret, not even its length. */
export async function sameSecret(given: string | null, expected: string): Promise<boolean> {
  const digest = (text: string): Promise<ArrayBuffer> => crypto.subtle.digest('SHA-256', utf8.encode(text));
  return given !== null && crypto.subtle.timingSafeEqual(await digest(given), await digest(expected));
}

/** Whether a header holds `prefix` and the hexadecimal HMAC-SHA256 of the raw body. */
export async function signed(request: Inbound, secret: string, header: string, prefix = ''): Promise<boolean> {
  const key = await crypto.subtle.importKey('raw', utf8.encode(secret), { name: 'HMAC', hash: 'SHA-256' }, false, [
    'sign',
  ]);
  const mac = new Uint8Array(await crypto.subtle.sign('HMAC', key, request.bytes));
  return sameSecret(request.headers.get(header), prefix + toHex(mac));
}

/** The body as JSON, also where it came as a form's `payload`, which is GitHub's default. */
export function payloadOf({ bytes }: Inbound): unknown {
  const text = new TextDecoder().decode(bytes);
  return jsonOf(text.startsWith('payload=') ? (new URLSearchParams(text).get('payload') ?? '') : text);
}
