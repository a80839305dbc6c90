import { randomUUID } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { id } from '../../support/small-house.ts';
import { serve } from '../../support/stand-ins/loopback.ts';

export const DAY = 86_400_000;
export const IN_TRASH = { status: 404, code: 'not-found', trashed: true };

export const rating = (value) => ({ object: id('WallA'), set: 'Pset_WallCommon', name: 'FireRating', value });

/** Raises an issue: `{id, path, ...}`. */
export async function raise(service, project, fields = {}, token?) {
  const issue = await service.post(`${project.path}/issues`, { title: 'Door too narrow', ...fields }, token);
  return { ...issue, path: `${project.path}/issues/${issue.id}` };
}

/** Lists the described routes whose path has this parameter, with the ids filled in. */
export async function routesWith(service, parameter, ids) {
  const { paths } = await service.get('/v1/openapi.json');
  return Object.entries(paths)
    .filter(([path]) => path.includes(`{${parameter}}`))
    .flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { operationId, requestBody }]) => ({
        name: operationId,
        method: method.toUpperCase(),
        path: path.replace(/{(\w+)}/g, (_, name) => ids[name] ?? randomUUID()),
        body: requestBody?.content['application/json']?.example,
      })),
    );
}

/** Adds a webhook whose deliveries go into `received`. A test may replace `answer`. */
export async function addWebhook(service, project, events) {
  const hook = { received: [], answer: () => ({ status: 204 }) };
  const url = await serve(({ body }) => {
    hook.received.push(JSON.parse(body));
    return hook.answer();
  });
  onTestFinished(() => service.send('DELETE', project.path));
  const { id } = await service.post(`${project.path}/webhooks`, { url, events });
  return Object.assign(hook, { queued: () => service.list(`${project.path}/webhooks/${id}/deliveries`) });
}
