import { ObjectId, PageQuery, pageOf } from '../../core/schemas/common.ts';
import {
  AcceptedEdits,
  Edit,
  HistoryEntry,
  NewEdits,
  WithdrawalRequest,
  WithdrawnEdits,
} from '../../core/schemas/edits.ts';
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
    id: 'withdrawEdits',
    method: 'post',
    path: `${MODEL_PATH}/edits/withdraw`,
    summary: "Take back one's own live edits, or as an admin anyone's, all or nothing",
    access: 'editor',
    body: WithdrawalRequest,
    example: { ids: ['5b0c6f0e-8d5f-4f4b-9a53-0c1d7c1f2a10'] },
    reply: WithdrawnEdits,
    status: 200,
    handle: ({ model, body, principal, operation }) => model.edits.withdraw(body, principal, operation),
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
