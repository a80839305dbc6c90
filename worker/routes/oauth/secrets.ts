import { sha256, toHex } from '../../../core/ids.ts';
import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import { projectAt } from '../../../durable-objects/contracts/addresses.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { authenticate, tokenIn } from '../../http/tokens.ts';

/** A code, an access token or a refresh token. Like Storeyboard's own tokens, it names its project. */
const SECRET = /^sbo1_([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})_[0-9a-f]{64}$/;

export async function newSecret(project: string): Promise<{ secret: string; hash: string }> {
  const secret = `sbo1_${project}_${toHex(crypto.getRandomValues(new Uint8Array(32)))}`;
  return { secret, hash: await sha256(secret) };
}

export const projectIn = (secret: string): string | undefined => SECRET.exec(secret)?.[1];

/** By an OAuth access token, which only the BCF API takes, or by a Storeyboard token. Throws 401. */
export async function callerOf(env: Env, request: Request): Promise<Principal> {
  const token = tokenIn(request);
  const project = token && projectIn(token);
  if (!project) return authenticate(env, token);
  const principal = await projectAt(env, { project })
    .oauth.authenticate(await sha256(token))
    .catch(ignoreNotFound);
  if (!principal)
    throw new Problem(
      401,
      'unauthorized',
      'The access token has expired or been revoked. Refresh it, or sign in again.',
    );
  return principal;
}
