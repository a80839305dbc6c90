import { ObjectId, PageQuery, pageOf } from '../../core/schemas/common.ts';
import { AcceptedEdits, Edit, HistoryEntry, NewEdits } from '../../core/schemas/edits.ts';
import { MODEL_PATH, type Route, route } from '../http/route.ts';

const EditQuery = PageQuery.extend({ object: ObjectId.optional() });

export const editRoutes: Route[] = [
  route({
    id: 'createEdits',
    method: 'post',
    path: `${MODEL_PATH}/edits`,
    summary: 'Set or remove properties, all or nothing',
    access: 'editor',
    body: NewEdits,
    example: {
      edits: [
        {
          object: '17mSTWO6bIkfKItk1pzPEj',
          set: 'Pset_SpaceOccupancyRequirements',
          name: 'OccupancyNumber',
          value: 28,
        },
      ],
    },
    reply: AcceptedEdits,
    handle: ({ model, body, principal, operation }) =>
      model.edits.submit(body.edits, { by: principal.user.id, operation }),
  }),
  route({
    id: 'listEdits',
    method: 'get',
    path: `${MODEL_PATH}/edits`,
    summary: 'List the live edits',
    access: 'viewer',
    query: EditQuery,
    reply: pageOf(Edit),
    handle: ({ model, query }) => model.edits.list(query),
  }),
  route({
    id: 'listHistory',
    method: 'get',
    path: `${MODEL_PATH}/history`,
    summary: 'List every edit ever accepted, oldest first',
    access: 'viewer',
    query: EditQuery,
    reply: pageOf(HistoryEntry),
    handle: ({ model, query }) => model.edits.history(query),
  }),
];
