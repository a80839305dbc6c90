import { sha256, toHex } from '../../../core/ids.ts';
import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import { projectAt } from '../../../durable-objects/contracts/addresses.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { authenticate, tokenIn } from '../../http/tokens.ts';

/** A secret is a code, an access token or a refresh token. Like Storeyboard's own tokens, it names its project. */
const SECRET_PATTERN = /^sbo1_([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})_[0-9a-f]{64}$/;

export async function newSecret(project: string): Promise<{ secret: string; hash: string }> {
  const secret = `sbo1_${project}_${toHex(crypto.getRandomValues(new Uint8Array(32)))}`;
  return { secret, hash: await sha256(secret) };
}

export const projectOfSecret = (secret: string): string | undefined => SECRET_PATTERN.exec(secret)?.[1];

/** Accepts a Storeyboard token, or an OAuth access token, which only the BCF API takes. Otherwise it throws 401. */
export async function authenticateBcfCaller(env: Env, request: Request): Promise<Principal> {
  const token = tokenIn(request);
  const project = token && projectOfSecret(token);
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
