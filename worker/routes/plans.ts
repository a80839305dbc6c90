import { Plan, PlanQuery } from '../../core/schemas/plans.ts';
import { revisionAt } from '../../durable-objects/contracts/addresses.ts';
import { M, type Route, type RouteInput, route } from '../http/route.ts';

const PLAN = `${M}/storeys/{storey}/plan` as const;
const SVG = 'image/svg+xml';

type Input = RouteInput<typeof PLAN, typeof PlanQuery, undefined>;

async function planAs(format: 'json' | 'svg', { env, address, model, params, query }: Input): Promise<ReadableStream> {
  const { id } = await model.revisions.resolve(query.revision);
  return revisionAt(env, { ...address, revision: id }).plans[format](params.storey);
}

export const planRoutes: Route[] = [
  route({
    id: 'getPlan',
    method: 'get',
    path: PLAN,
    summary: "Read a storey's plan",
    access: 'viewer',
    query: PlanQuery,
    reply: Plan,
    handle: async (input) =>
      new Response(await planAs('json', input), { headers: { 'content-type': 'application/json' } }),
  }),
  route({
    id: 'getPlanSvg',
    method: 'get',
    path: `${PLAN}.svg`,
    summary: "Read a storey's plan as a drawing",
    access: 'viewer',
    query: PlanQuery,
    returns: [SVG],
    handle: async (input) =>
      new Response(await planAs('svg', input), {
        headers: {
          'content-type': `${SVG}; charset=utf-8`,
          'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
        },
      }),
  }),
];
