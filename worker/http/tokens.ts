import { sha256, toHex } from '../../core/ids.ts';
import { ignoreNotFound, Problem } from '../../core/problem.ts';
import type { Principal } from '../../core/roles.ts';
import { projectAt } from '../../durable-objects/contracts/addresses.ts';
import type { Env } from '../../durable-objects/platform/env.ts';

/** A token names its project, so that no object shared between projects is asked. It is a valid subprotocol name. */
const TOKEN_PATTERN = /^sb1_([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})_[0-9a-f]{64}$/;

const OPERATOR: Principal = {
  user: { id: 'operator', name: 'Operator' },
  role: 'admin',
  project: null,
  tokenId: 'operator',
  expiresAt: null,
};

const utf8 = new TextEncoder();

/**
 * Makes the token with this id, and the hash to store. A secret seed, such as an Idempotency-Key, gives the same token
 * again, so that a repeated request can be answered although the token is kept nowhere.
 */
export async function generateToken(
  env: Env,
  project: string,
  id: string,
  seed?: string | null,
): Promise<{ token: string; hash: string }> {
  const secret = utf8.encode(`${env.STOREYBOARD_ADMIN_TOKEN} ${env.STOREYBOARD_SECRET_KEY}`);
  const key = await crypto.subtle.importKey('raw', secret, { name: 'HMAC', hash: 'SHA-256' }, false, ['sign']);
  const bytes = seed
    ? new Uint8Array(await crypto.subtle.sign('HMAC', key, utf8.encode(`token ${id} ${seed}`)))
    : crypto.getRandomValues(new Uint8Array(32));
  const token = `sb1_${project}_${toHex(bytes)}`;
  return { token, hash: await sha256(token) };
}

/** Finds the token in the Authorization header or, for a WebSocket, among the offered subprotocols. */
export function tokenIn({ headers }: Request): string | undefined {
  const offered = headers
    .get('sec-websocket-protocol')
    ?.split(',')
    .map((name) => name.trim());
  return headers.get('authorization')?.match(/^Bearer +(.+)$/i)?.[1] ?? offered?.find((name) => name !== 'yjs');
}

/** Returns the token's principal, or throws 401 unless the token is valid. */
export async function authenticate(env: Env, token: string | undefined): Promise<Principal> {
  if (!token) throw new Problem(401, 'unauthorized', 'Send a token in the header `Authorization: Bearer TOKEN`.');
  const [hash, operatorHash] = await Promise.all([sha256(token), sha256(env.STOREYBOARD_ADMIN_TOKEN ?? '')]);
  if (crypto.subtle.timingSafeEqual(utf8.encode(hash), utf8.encode(operatorHash))) return OPERATOR;
  const project = token.match(TOKEN_PATTERN)?.[1];
  const principal = project && (await projectAt(env, { project }).tokens.authenticate(hash).catch(ignoreNotFound));
  if (!principal)
    throw new Problem(401, 'unauthorized', 'The token is unknown, has expired or has been revoked. Ask for a new one.');
  return principal;
}
