import { LIMITS } from '../../../core/limits.ts';
import { notFound, Problem } from '../../../core/problem.ts';
import { PageQuery, pageOf } from '../../../core/schemas/common.ts';
import { NewUpload, Revision } from '../../../core/schemas/revisions.ts';
import { fileKey } from '../../../durable-objects/contracts/files.ts';
import type { ModelServices } from '../../../durable-objects/contracts/model.ts';
import { fileTooLarge } from '../../../durable-objects/contracts/models.ts';
import { fromR2 } from '../../../durable-objects/platform/r2.ts';
import type { Remote } from '../../../durable-objects/platform/remote.ts';
import { MODEL_PATH, type Route, route } from '../../http/route.ts';
import { storeBody } from '../../http/store-body.ts';

async function finishUpload(
  bucket: R2Bucket,
  model: Remote<ModelServices>,
  { id, key, size }: { id: string; key: string; size: number },
): Promise<Revision> {
  try {
    return await model.uploads.finish(id, size);
  } catch (error) {
    // The model was deleted while the file arrived, so nothing else will remove it.
    if (error instanceof Problem && error.status === 404) await fromR2(bucket.delete(key));
    throw error;
  }
}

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
      return finishUpload(env.FILES, model, { id, key, size });
    },
  }),
  route({
    id: 'restoreRevision',
    method: 'post',
    path: `${MODEL_PATH}/revisions/{revision}/restore`,
    summary: 'Make an earlier file current again, as a new revision',
    access: 'editor',
    reply: Revision,
    status: 202,
    async handle({ env, model, address, params, principal, operation: id }) {
      const { number } = await model.revisions.resolve(params.revision);
      const { filename } = await model.revisions.get(params.revision);
      const existing = await model.uploads.begin({ id, filename, by: principal.user.id, restoredFrom: number });
      if (existing) return existing;
      const source = await fromR2(env.FILES.get(fileKey('source', { ...address, revision: params.revision })));
      if (!source) throw notFound('revision', params.revision);
      const key = fileKey('source', { ...address, revision: id });
      await fromR2(env.FILES.put(key, source.body));
      return finishUpload(env.FILES, model, { id, key, size: source.size });
    },
  }),
  route({
    id: 'deleteRevision',
    method: 'delete',
    path: `${MODEL_PATH}/revisions/{revision}`,
    summary: 'Delete a revision that is not current, with its file',
    access: 'admin',
    handle: ({ model, params }) => model.revisions.remove(params.revision),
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
