import { Hono } from 'hono';
import { Problem } from '../../../../core/problem.ts';
import { asProblem } from '../../../http/errors.ts';
import type { AppEnv } from '../../../http/route.ts';
import { oauth } from '../../oauth/index.ts';
import { commentEndpoints } from './comments.ts';
import { discovery } from './discovery.ts';
import { documentEndpoints } from './documents.ts';
import { mountEndpoints } from './endpoint.ts';
import { projectEndpoints } from './projects.ts';
import { topicEndpoints } from './topics.ts';
import { viewpointEndpoints } from './viewpoints.ts';

/** Serves the BCF API 2.1 and 3.0, and the Foundation API that 3.0 signs in with. */
export const bcfApi = new Hono<AppEnv>();

bcfApi.route('/', discovery);
bcfApi.route('/', oauth);
mountEndpoints(bcfApi, [
  ...projectEndpoints,
  ...topicEndpoints,
  ...commentEndpoints,
  ...viewpointEndpoints,
  ...documentEndpoints,
]);
for (const pattern of ['/bcf/*', '/foundation/*'])
  bcfApi.all(pattern, () => {
    throw new Problem(404, 'not-found', 'There is no such route. /foundation/versions lists the versions served.');
  });

bcfApi.onError((error, c) => {
  const { status, code, message } = asProblem(error, c.var.requestId);
  const headers = new Headers();
  if (status === 401) headers.set('www-authenticate', code === 'invalid_client' ? 'Basic realm="BCF"' : 'Bearer');
  if (status === 429 || status === 503) headers.set('retry-after', '1');
  const oauthFields = c.req.path.includes('/oauth2/') && { error: code, error_description: message };
  // The standard has no 422.
  return Response.json({ message, code, ...oauthFields }, { status: status === 422 ? 400 : status, headers });
});
