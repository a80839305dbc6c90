import { sha256 } from '../../../core/ids.ts';
import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import { projectAt } from '../../../durable-objects/contracts/addresses.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { challengeOf } from './authorize.ts';
import { type Client, clientWith, isSecretOf } from './clients.ts';
import { formOf, type Parameters, queryOf, redirectIn } from './parameters.ts';
import { newSecret, projectIn } from './secrets.ts';

function basicCredentials({ headers }: Request): string[] | undefined {
  const encoded = /^Basic +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
  try {
    return encoded === undefined ? undefined : atob(encoded).split(':').map(decodeURIComponent);
  } catch {
    return [];
  }
}

async function clientOf(request: Request, env: Env, parameters: Parameters): Promise<Client> {
  const [id, secret = ''] = basicCredentials(request) ?? [parameters.client_id, parameters.client_secret];
  const client = await clientWith(env, id);
  if (client && (await isSecretOf(env, client, secret))) return client;
  throw new Problem(401, 'invalid_client', 'Send the client_id and client_secret that the registration gave.');
}

/** Trades a code or a refresh token for new tokens. BCF's own examples put the parameters in the query. */
export async function token(request: Request, env: Env): Promise<Response> {
  const parameters = { ...queryOf(request), ...(await formOf(request)) };
  const client = await sha256((await clientOf(request, env, parameters)).id);
  const { grant_type: grant, code_verifier: verifier } = parameters;
  if (grant !== 'authorization_code' && grant !== 'refresh_token')
    throw new Problem(400, 'unsupported_grant_type', 'grant_type must be authorization_code or refresh_token.');
  const unknown = new Problem(400, 'invalid_grant', 'The code or refresh token is unknown. Sign in again.');
  const secret = (grant === 'refresh_token' ? parameters.refresh_token : parameters.code) ?? '';
  const project = projectIn(secret);
  if (!project) throw unknown;

  const { oauth } = projectAt(env, { project });
  const [hash, access, refresh] = await Promise.all([sha256(secret), newSecret(project), newSecret(project)]);
  const pair = { access: access.hash, refresh: refresh.hash };
  const asked = redirectIn(parameters);
  const claimed = {
    client,
    redirect: asked && (URL.parse(asked)?.href ?? asked),
    challenge: verifier && (await challengeOf(verifier)),
  };
  const traded = grant === 'refresh_token' ? oauth.refresh(hash, client, pair) : oauth.redeem(hash, claimed, pair);
  const seconds = await traded.catch(ignoreNotFound);
  if (seconds === undefined) throw unknown;
  return Response.json(
    { access_token: access.secret, token_type: 'Bearer', expires_in: seconds, refresh_token: refresh.secret },
    { headers: { 'cache-control': 'no-store' } },
  );
}
