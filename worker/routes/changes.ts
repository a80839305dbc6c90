import { invalid } from '../../core/problem.ts';
import { Change, ChangeFilter, ChangeQuery, ChangeSummary } from '../../core/schemas/changes.ts';
import { pageOf } from '../../core/schemas/common.ts';
import { revisionAt } from '../../durable-objects/contracts/addresses.ts';
import type { ModelServices } from '../../durable-objects/contracts/model.ts';
import type { Remote } from '../../durable-objects/platform/remote.ts';
import { MODEL_PATH, type Route, route } from '../http/route.ts';

async function revisionsToCompare(
  { revisions }: Remote<ModelServices>,
  query: ChangeFilter,
): Promise<{ from: string; to: string }> {
  const to = await revisions.resolve(query.to);
  const from = await (query.from ? revisions.resolve(query.from) : revisions.previous(to.id));
  if (!from)
    throw invalid('no-earlier-revision', `No revision was read before revision ${to.number}. Name one as "from".`);
  return { from: from.id, to: to.id };
}

/** Calls until the comparison is done. Each call works on it for a while, with a CPU allowance of its own. */
async function callUntilCompared<Reply>(call: () => Promise<Reply | null>): Promise<Reply> {
  for (;;) {
    const reply = await call();
    if (reply) return reply;
  }
}

export const changeRoutes: Route[] = [
  route({
    id: 'listChanges',
    method: 'get',
    path: `${MODEL_PATH}/changes`,
    summary: 'List the objects that differ between two revisions',
    access: 'viewer',
    query: ChangeQuery,
    reply: pageOf(Change),
    async handle({ env, address, model, query }) {
      const { from, to } = await revisionsToCompare(model, query);
      return callUntilCompared(() => revisionAt(env, { ...address, revision: to }).changes.list(from, query));
    },
  }),
  route({
    id: 'summariseChanges',
    method: 'get',
    path: `${MODEL_PATH}/changes/summary`,
    summary: 'Count the objects that differ between two revisions',
    access: 'viewer',
    query: ChangeFilter.pick({ from: true, to: true }),
    reply: ChangeSummary,
    async handle({ env, address, model, query }) {
      const { from, to } = await revisionsToCompare(model, query);
      return {
        from,
        to,
        ...(await callUntilCompared(() => revisionAt(env, { ...address, revision: to }).changes.counts(from))),
      };
    },
  }),
];
