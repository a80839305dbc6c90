// A client registers before anyone knows which project it is for. So that no object is shared between projects,
// nothing is stored: a client's id is its registration, signed.
import * as z from 'zod';
import { Problem, quote } from '../../../core/problem.ts';
import { Name } from '../../../core/schemas/common.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';

export interface OAuthClient {
  id: string;
  name: string;
  redirects: string[];
}

const RedirectAddress = z.string().max(500);

/** BCF says `redirect_url`, and OAuth's own registration `redirect_uris`. */
export const Registration = z.object({
  client_name: Name.max(60),
  redirect_url: RedirectAddress.nullish(),
  redirect_uri: RedirectAddress.nullish(),
  redirect_uris: z.array(RedirectAddress).max(4).nullish(),
});

const utf8 = new TextEncoder();
const SIGNATURE_LENGTH = 22;
const FORBIDDEN_SCHEMES = /^(http|javascript|data|blob|file|vbscript|about|ftp|wss?):$/;

export const base64Url = (bytes: Uint8Array): string => bytes.toBase64({ alphabet: 'base64url', omitPadding: true });

async function sign(env: Env, purpose: string, text: string): Promise<string> {
  const secret = utf8.encode(env.STOREYBOARD_SECRET_KEY || env.STOREYBOARD_ADMIN_TOKEN);
  const key = await crypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  return base64Url(new Uint8Array(await crypto.subtle.sign('HMAC', key, utf8.encode(`${purpose} ${text}`))));
}

function timingSafeEqual(a: string, b: string): boolean {
  const [left, right] = [utf8.encode(a), utf8.encode(b)];
  return left.length === right.length && crypto.subtle.timingSafeEqual(left, right);
}

const clientIdOf = async (env: Env, content: string): Promise<string> =>
  `sbc1.${content}.${(await sign(env, 'oauth client', content)).slice(0, SIGNATURE_LENGTH)}`;

const clientSecretOf = (env: Env, id: string): Promise<string> => sign(env, 'oauth secret', id);

const isLoopback = ({ protocol, hostname }: URL): boolean =>
  protocol === 'http:' && ['localhost', '127.0.0.1', '[::1]'].includes(hostname);

function validateRedirect(address: string): string {
  const url = URL.parse(address);
  if (url && !address.includes('#') && !url.username && (isLoopback(url) || !FORBIDDEN_SCHEMES.test(url.protocol)))
    return url.href;
  const rule = "It must be https, http on localhost, or the application's own scheme, and have no fragment.";
  throw new Problem(400, 'invalid_redirect_uri', `${quote(address)} cannot be a redirect address. ${rule}`);
}

export async function registerClient(
  env: Env,
  registration: z.infer<typeof Registration>,
): Promise<{ client_id: string; client_secret: string }> {
  const { client_name, redirect_url, redirect_uri, redirect_uris } = registration;
  const redirects = [redirect_url, redirect_uri, ...(redirect_uris ?? [])].flatMap((address) =>
    address ? validateRedirect(address) : [],
  );
  if (!redirects.length)
    throw new Problem(400, 'invalid_redirect_uri', 'Give the address to return to in redirect_url.');
  // Without the salt, anyone could get a client's secret by registering the same name and address.
  const salt = base64Url(crypto.getRandomValues(new Uint8Array(9)));
  const content = base64Url(utf8.encode(JSON.stringify([salt, client_name, ...new Set(redirects)])));
  const id = await clientIdOf(env, content);
  return { client_id: id, client_secret: await clientSecretOf(env, id) };
}

/** Reads a client from its id, or returns undefined unless this server signed the id. */
export async function findClient(env: Env, id: string | undefined): Promise<OAuthClient | undefined> {
  const content = id?.split('.')[1];
  if (!id || !content || !timingSafeEqual(id, await clientIdOf(env, content))) return undefined;
  const [, name, ...redirects] = JSON.parse(
    new TextDecoder().decode(Uint8Array.fromBase64(content, { alphabet: 'base64url' })),
  );
  return { id, name, redirects };
}

export const isClientSecret = async (env: Env, { id }: OAuthClient, secret: string): Promise<boolean> =>
  timingSafeEqual(secret, await clientSecretOf(env, id));

/**
 * Returns the address to redirect to, if the client registered it. A desktop application listens on whichever port is
 * free, so the port of a loopback address may differ.
 */
export function allowedRedirect({ redirects }: OAuthClient, requested: string | undefined): URL | undefined {
  const url = URL.parse(requested ?? (redirects.length === 1 ? (redirects[0] as string) : ''));
  const withoutPort = (address: URL): string =>
    (isLoopback(address) ? Object.assign(new URL(address), { port: '' }) : address).href;
  return url && redirects.some((registered) => withoutPort(new URL(registered)) === withoutPort(url)) ? url : undefined;
}
