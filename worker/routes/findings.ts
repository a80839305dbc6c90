import * as z from 'zod';
import { ObjectId, PageQuery, pageOf } from '../../core/schemas/common.ts';
import { Finding } from '../../core/schemas/objects.ts';
import { MODEL_PATH, type Route, route } from '../http/route.ts';

export const findingRoutes: Route[] = [
  route({
    id: 'listFindings',
    method: 'get',
    path: `${MODEL_PATH}/findings`,
    summary: 'List what is wrong in the file, with pending edits applied',
    access: 'viewer',
    query: PageQuery.extend({ code: z.string().max(100).optional(), object: ObjectId.optional() }),
    reply: pageOf(Finding),
    handle: ({ model, query }) => model.findings.list(query),
  }),
];
