import { Plan, PlanQuery } from '../../core/schemas/plans.ts';
import { revisionAt } from '../../durable-objects/contracts/addresses.ts';
import { MODEL_PATH, type Route, type RouteInput, route } from '../http/route.ts';

const PLAN_PATH = `${MODEL_PATH}/storeys/{storey}/plan` as const;
const SVG_MEDIA_TYPE = 'image/svg+xml';

type PlanRouteInput = RouteInput<typeof PLAN_PATH, typeof PlanQuery, undefined>;

async function streamPlan(
  format: 'json' | 'svg',
  { env, address, model, params, query }: PlanRouteInput,
): Promise<ReadableStream> {
  const { id } = await model.revisions.resolve(query.revision);
  return revisionAt(env, { ...address, revision: id }).plans[format](params.storey);
}

export const planRoutes: Route[] = [
  route({
    id: 'getPlan',
    method: 'get',
    path: PLAN_PATH,
    summary: "Read a storey's plan",
    access: 'viewer',
    query: PlanQuery,
    reply: Plan,
    handle: async (input) =>
      new Response(await streamPlan('json', input), { headers: { 'content-type': 'application/json' } }),
  }),
  route({
    id: 'getPlanSvg',
    method: 'get',
    path: `${PLAN_PATH}.svg`,
    summary: "Read a storey's plan as a drawing",
    access: 'viewer',
    query: PlanQuery,
    returns: [SVG_MEDIA_TYPE],
    handle: async (input) =>
      new Response(await streamPlan('svg', input), {
        headers: {
          'content-type': `${SVG_MEDIA_TYPE}; charset=utf-8`,
          'content-security-policy': "default-src 'none'; style-src 'unsafe-inline'; sandbox",
        },
      }),
  }),
];
