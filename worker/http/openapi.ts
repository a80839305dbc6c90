import { OpenAPIHono, type RouteConfig } from '@hono/zod-openapi';
import * as z from 'zod';
import { ProblemBody } from '../../core/schemas/common.ts';
import { type Access, type Route, successStatusOf } from './route.ts';

const ACCESS_DESCRIPTIONS: Partial<Record<Access, string>> = {
  public: 'Needs no token.',
  token: 'Needs any valid token.',
  operator: "Needs the operator's token.",
};

const IdempotencyKey = z.object({
  'Idempotency-Key': z.string().optional().meta({ description: 'A request that repeats it has no second effect.' }),
});

const binaryContent = (types: string[]): Record<string, { schema: { type: 'string'; format: 'binary' } }> =>
  Object.fromEntries(types.map((type) => [type, { schema: { type: 'string', format: 'binary' } }]));

/** Returns a route's query schema, with its examples set on the parameters. */
function queryWithExamples({ query, queryExample = {} }: Route): z.ZodObject | undefined {
  const parameters = Object.entries(queryExample).map(([name, example]) => [
    name,
    query?.shape[name].meta({ param: { example } }),
  ]);
  return query?.extend(Object.fromEntries(parameters));
}

function describeRoute(route: Route, tag: string): RouteConfig {
  const { id, method, path, summary, access, body, example, reply, accepts, returns } = route;
  const pathParameters = [...path.matchAll(/{(\w+)}/g)].map(([, name]) => [name, z.string()]);
  const requestContent = body ? { 'application/json': { schema: body, example } } : accepts && binaryContent(accepts);
  const replyContent = {
    ...(reply && { 'application/json': { schema: reply } }),
    ...(returns && binaryContent(returns)),
  };
  return {
    operationId: id,
    method,
    path,
    summary,
    description: ACCESS_DESCRIPTIONS[access] ?? `Needs the role ${access}.`,
    tags: [tag],
    'x-access': access,
    security: access === 'public' ? [] : [{ token: [] }],
    request: {
      params: z.object(Object.fromEntries(pathParameters)),
      query: queryWithExamples(route),
      headers: method === 'post' && access !== 'public' ? IdempotencyKey : undefined,
      body: requestContent && { required: true, content: requestContent },
    },
    responses: {
      [successStatusOf(route)]: { description: 'Done.', ...((reply || returns) && { content: replyContent }) },
      default: { description: 'Refused or failed.', content: { 'application/problem+json': { schema: ProblemBody } } },
    },
  };
}

/** Builds the OpenAPI description. Each group's name becomes the tag of its routes. */
export function describeApi(groups: Record<string, Route[]>): object {
  const api = new OpenAPIHono();
  api.openAPIRegistry.registerComponent('securitySchemes', 'token', { type: 'http', scheme: 'bearer' });
  for (const [tag, routes] of Object.entries(groups))
    for (const route of routes) api.openAPIRegistry.registerPath(describeRoute(route, tag));
  return api.getOpenAPI31Document({
    openapi: '3.1.0',
    info: {
      title: 'Storeyboard',
      version: '1',
      description: 'Review IFC building models together. Ignore fields that you do not know.',
    },
  });
}
