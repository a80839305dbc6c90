import { LIMITS } from '../../../core/limits.ts';
import { Problem } from '../../../core/problem.ts';
import { PageQuery, pageOf } from '../../../core/schemas/common.ts';
import { NewUpload, Revision } from '../../../core/schemas/revisions.ts';
import { fileKey } from '../../../durable-objects/contracts/files.ts';
import { fileTooLarge } from '../../../durable-objects/contracts/models.ts';
import { fromR2 } from '../../../durable-objects/platform/r2.ts';
import { MODEL_PATH, type Route, route } from '../../http/route.ts';
import { storeBody } from '../../http/store-body.ts';

export const revisionRoutes: Route[] = [
  route({
    id: 'createRevision',
    method: 'post',
    path: `${MODEL_PATH}/revisions`,
    summary: 'Upload an .ifc or .ifczip file in one request',
    access: 'editor',
    query: NewUpload,
    queryExample: { filename: 'library.ifc' },
    accepts: ['application/octet-stream'],
    reply: Revision,
    status: 202,
    async handle({ env, request, model, address, query, principal, operation: id }) {
      const existing = await model.uploads.begin({ id, filename: query.filename, by: principal.user.id });
      if (existing) return existing;
      const key = fileKey('source', { ...address, revision: id });
      const size = await storeBody(request, {
        bucket: env.FILES,
        key,
        limit: LIMITS.ifcBytes,
        overLimit: fileTooLarge(),
      });
      try {
        return await model.uploads.finish(id, size);
      } catch (error) {
        // The model was deleted while the file arrived, so nothing else will remove it.
        if (error instanceof Problem && error.status === 404) await fromR2(env.FILES.delete(key));
        throw error;
      }
    },
  }),
  route({
    id: 'listRevisions',
    method: 'get',
    path: `${MODEL_PATH}/revisions`,
    summary: 'List the revisions, newest first',
    access: 'viewer',
    query: PageQuery,
    reply: pageOf(Revision),
    handle: ({ model, query }) => model.revisions.list(query),
  }),
  route({
    id: 'getRevision',
    method: 'get',
    path: `${MODEL_PATH}/revisions/{revision}`,
    summary: "Read a revision's status",
    access: 'viewer',
    reply: Revision,
    handle: ({ model, params }) => model.revisions.get(params.revision),
  }),
];
