// A client registers before anyone knows which project it is for. So that no object is shared between projects,
// nothing is stored: a client's id is its registration, signed.
import * as z from 'zod';
import { Problem, quote } from '../../../core/problem.ts';
import { Name } from '../../../core/schemas/common.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';

export interface Client {
  id: string;
  name: string;
  redirects: string[];
}

const Address = z.string().max(500);

/** BCF says `redirect_url`, and OAuth's own registration `redirect_uris`. */
export const Registration = z.object({
  client_name: Name.max(60),
  redirect_url: Address.nullish(),
  redirect_uri: Address.nullish(),
  redirect_uris: z.array(Address).max(4).nullish(),
});

const utf8 = new TextEncoder();
const SIGNATURE_LENGTH = 22;
const NOT_AN_APPLICATION = /^(http|javascript|data|blob|file|vbscript|about|ftp|wss?):$/;

export const base64Url = (bytes: Uint8Array): string => bytes.toBase64({ alphabet: 'base64url', omitPadding: true });

async function signed(env: Env, purpose: string, text: string): Promise<string> {
  const secret = utf8.encode(env.STOREYBOARD_SECRET_KEY || env.STOREYBOARD_ADMIN_TOKEN);
  const key = await crypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  return base64Url(new Uint8Array(await crypto.subtle.sign('HMAC', key, utf8.encode(`${purpose} ${text}`))));
}

function isSame(a: string, b: string): boolean {
  const [left, right] = [utf8.encode(a), utf8.encode(b)];
  return left.length === right.length && crypto.subtle.timingSafeEqual(left, right);
}

const idOf = async (env: Env, content: string): Promise<string> =>
  `sbc1.${content}.${(await signed(env, 'oauth client', content)).slice(0, SIGNATURE_LENGTH)}`;

const secretOf = (env: Env, id: string): Promise<string> => signed(env, 'oauth secret', id);

const isLoopback = ({ protocol, hostname }: URL): boolean =>
  protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(hostname);

function requireRedirect(address: string): string {
  const url = URL.parse(address);
  if (url && !address.includes('#') && !url.username && (isLoopback(url) || !NOT_AN_APPLICATION.test(url.protocol)))
    return url.href;
  const rule = "It must be https, http on localhost, or the application's own scheme, and have no fragment.";
  throw new Problem(400, 'invalid_redirect_uri', `${quote(address)} cannot be a redirect address. ${rule}`);
}

export async function register(
  env: Env,
  given: z.infer<typeof Registration>,
): Promise<{ client_id: string; client_secret: string }> {
  const redirects = [given.redirect_url, given.redirect_uri, ...(given.redirect_uris ?? [])].flatMap((address) =>
    address ? requireRedirect(address) : [],
  );
  if (!redirects.length)
    throw new Problem(400, 'invalid_redirect_uri', 'Give the address to return to in redirect_url.');
  // Without the salt, anyone could get a client's secret by registering the same name and address.
  const salt = base64Url(crypto.getRandomValues(new Uint8Array(9)));
  const id = await idOf(env, base64Url(utf8.encode(JSON.stringify([salt, given.client_name, ...new Set(redirects)]))));
  return { client_id: id, client_secret: await secretOf(env, id) };
}

export async function clientWith(env: Env, id: string | undefined): Promise<Client | undefined> {
  const content = id?.split('.')[1];
  if (!id || !content || !isSame(id, await idOf(env, content))) return undefined;
  const [, name, ...redirects] = JSON.parse(
    new TextDecoder().decode(Uint8Array.fromBase64(content, { alphabet: 'base64url' })),
  );
  return { id, name, redirects };
}

export const isSecretOf = async (env: Env, { id }: Client, secret: string): Promise<boolean> =>
  isSame(secret, await secretOf(env, id));

/** A desktop application listens on whichever port is free, so that alone may differ from its registration. */
export function redirectFor({ redirects }: Client, asked: string | undefined): URL | undefined {
  const url = URL.parse(asked ?? (redirects.length === 1 ? (redirects[0] as string) : ''));
  const withoutPort = (address: URL): string =>
    (isLoopback(address) ? Object.assign(new URL(address), { port: '' }) : address).href;
  return url && redirects.some((known) => withoutPort(new URL(known)) === withoutPort(url)) ? url : undefined;
}
