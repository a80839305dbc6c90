import { sha256 } from '../../../core/ids.ts';
import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import { projectAt } from '../../../durable-objects/contracts/addresses.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { refuseTrashed } from '../../http/trash.ts';
import { pkceChallengeOf } from './authorize.ts';
import { findClient, isClientSecret, type OAuthClient } from './clients.ts';
import { formOf, type OAuthParameters, queryOf, redirectIn } from './parameters.ts';
import { newSecret, projectOfSecret } from './secrets.ts';

function basicCredentials({ headers }: Request): string[] | undefined {
  const encoded = /^Basic +(\S+)$/i.exec(headers.get('authorization') ?? '')?.[1];
  try {
    return encoded === undefined ? undefined : atob(encoded).split(':').map(decodeURIComponent);
  } catch {
    return [];
  }
}

async function authenticateClient(request: Request, env: Env, parameters: OAuthParameters): Promise<OAuthClient> {
  const [id, secret = ''] = basicCredentials(request) ?? [parameters.client_id, parameters.client_secret];
  const client = await findClient(env, id);
  if (client && (await isClientSecret(env, client, secret))) return client;
  throw new Problem(401, 'invalid_client', 'Send the client_id and client_secret that the registration gave.');
}

/** Trades a code or a refresh token for new tokens. BCF's own examples put the parameters in the query. */
export async function handleToken(request: Request, env: Env): Promise<Response> {
  const parameters = { ...queryOf(request), ...(await formOf(request)) };
  const client = await sha256((await authenticateClient(request, env, parameters)).id);
  const { grant_type: grant, code_verifier: verifier } = parameters;
  if (grant !== 'authorization_code' && grant !== 'refresh_token')
    throw new Problem(400, 'unsupported_grant_type', 'grant_type must be authorization_code or refresh_token.');
  const unknownGrant = new Problem(400, 'invalid_grant', 'The code or refresh token is unknown. Sign in again.');
  const secret = (grant === 'refresh_token' ? parameters.refresh_token : parameters.code) ?? '';
  const project = projectOfSecret(secret);
  if (!project) throw unknownGrant;
  await refuseTrashed(env, { project });

  const { oauth } = projectAt(env, { project });
  const [hash, access, refresh] = await Promise.all([sha256(secret), newSecret(project), newSecret(project)]);
  const newTokens = { access: access.hash, refresh: refresh.hash };
  const redirect = redirectIn(parameters);
  const claimed = {
    client,
    redirect: redirect && (URL.parse(redirect)?.href ?? redirect),
    challenge: verifier && (await pkceChallengeOf(verifier)),
  };
  const exchange =
    grant === 'refresh_token' ? oauth.refresh(hash, client, newTokens) : oauth.redeem(hash, claimed, newTokens);
  const seconds = await exchange.catch(ignoreNotFound);
  if (seconds === undefined) throw unknownGrant;
  return Response.json(
    { access_token: access.secret, token_type: 'Bearer', expires_in: seconds, refresh_token: refresh.secret },
    { headers: { 'cache-control': 'no-store' } },
  );
}
