import { sha256 } from '../../../core/ids.ts';
import { Problem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import { projectAt } from '../../../durable-objects/contracts/addresses.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { authenticate } from '../../http/tokens.ts';
import { allowedRedirect, base64Url, findClient } from './clients.ts';
import { refusalPage, signInPage } from './page.ts';
import { formOf, queryOf, redirectIn } from './parameters.ts';
import { newSecret } from './secrets.ts';

export const pkceChallengeOf = async (verifier: string): Promise<string> =>
  base64Url(new Uint8Array(await crypto.subtle.digest('SHA-256', new TextEncoder().encode(verifier))));

async function principalOfToken(env: Env, token: string | undefined): Promise<Principal | undefined> {
  try {
    return await authenticate(env, token?.trim());
  } catch (error) {
    if (error instanceof Problem && error.status === 401) return undefined;
    throw error;
  }
}

/** Shows the sign-in page for a GET, and takes its form for a POST. */
export async function handleAuthorize(request: Request, env: Env): Promise<Response> {
  const query = queryOf(request);
  const client = await findClient(env, query.client_id);
  if (!client) return refusalPage('The application is not registered with this server. Register it again.');
  const redirect = allowedRedirect(client, redirectIn(query));
  if (!redirect) return refusalPage('The address to return to is not one that the application registered.');
  const redirectToClient = (answer: Record<string, string>): Response => {
    const url = new URL(redirect);
    for (const [name, value] of Object.entries({ ...answer, state: query.state }))
      if (value) url.searchParams.set(name, value);
    return new Response(null, { status: 303, headers: { location: url.href, 'cache-control': 'no-store' } });
  };

  const { response_type, code_challenge: challenge, code_challenge_method: method = 'plain' } = query;
  if (response_type !== 'code') return redirectToClient({ error: 'unsupported_response_type' });
  if (challenge && (!['S256', 'plain'].includes(method) || !/^[\w.~-]{43,128}$/.test(challenge)))
    return redirectToClient({
      error: 'invalid_request',
      error_description: 'The code_challenge or its method is not valid.',
    });
  if (request.method !== 'POST') return signInPage(client.name, redirect);

  const form = await formOf(request);
  if (form.cancel) return redirectToClient({ error: 'access_denied' });
  const principal = await principalOfToken(env, form.token);
  if (!principal) return signInPage(client.name, redirect, 'That token is unknown, has expired or has been revoked.');
  const { project, tokenId } = principal;
  if (!project) return signInPage(client.name, redirect, "That is the operator's token. Use a token of one project.");
  if (await projectAt(env, { project }).details.findTrashed())
    return signInPage(client.name, redirect, "That token's project is in the trash. An admin can restore it.");
  const code = await newSecret(project);
  await projectAt(env, { project }).oauth.grant(code.hash, {
    token: tokenId,
    client: await sha256(client.id),
    redirect: redirect.href,
    challenge: challenge && method === 'plain' ? await pkceChallengeOf(challenge) : challenge,
  });
  return redirectToClient({ code: code.secret });
}
