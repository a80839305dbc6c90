import * as z from 'zod';
import { tooLarge } from '../../../core/problem.ts';
import { parse } from '../../../core/schemas/common.ts';
import { NewUpload, Revision, Upload } from '../../../core/schemas/revisions.ts';
import { fileKey } from '../../../durable-objects/contracts/files.ts';
import { UPLOAD_PART_BYTES } from '../../../durable-objects/contracts/models.ts';
import { fromR2 } from '../../../durable-objects/platform/r2.ts';
import { declaredLength, readBytes } from '../../http/body.ts';
import { MODEL_PATH, type Route, route } from '../../http/route.ts';
import { recheckToken } from '../../http/token-check.ts';

const UPLOAD_PATH = `${MODEL_PATH}/uploads/{upload}` as const;
const PartParams = z.object({ part: z.coerce.number().int().min(1) });

export const uploadRoutes: Route[] = [
  route({
    id: 'createUpload',
    method: 'post',
    path: `${MODEL_PATH}/uploads`,
    summary: 'Start a resumable upload in parts',
    access: 'editor',
    body: NewUpload,
    example: { filename: 'library.ifc' },
    reply: Upload,
    handle: ({ model, body, principal, operation }) =>
      model.uploads.beginParts({ id: operation, filename: body.filename, by: principal.user.id }),
  }),
  route({
    id: 'getUpload',
    method: 'get',
    path: UPLOAD_PATH,
    summary: 'Tell which parts have arrived',
    access: 'editor',
    reply: Upload,
    handle: ({ model, params }) => model.uploads.get(params.upload),
  }),
  route({
    id: 'putUploadPart',
    method: 'put',
    path: `${UPLOAD_PATH}/parts/{part}`,
    summary: 'Send one part, counting from 1',
    access: 'editor',
    accepts: ['application/octet-stream'],
    async handle({ env, request, model, address, params }) {
      const { part: number } = parse(PartParams, params);
      const target = await model.uploads.multipartIdFor(params.upload, number);
      const length = declaredLength(request);
      const bytes =
        length && length <= UPLOAD_PART_BYTES
          ? undefined
          : await readBytes(request, UPLOAD_PART_BYTES, tooLarge(`A part may be at most ${UPLOAD_PART_BYTES} bytes.`));
      const upload = env.FILES.resumeMultipartUpload(
        fileKey('source', { ...address, revision: params.upload }),
        target,
      );
      const { etag } = await fromR2(upload.uploadPart(number, bytes ?? (request.body as ReadableStream)));
      await recheckToken(request);
      await model.uploads.partStored(params.upload, { number, size: bytes?.length ?? (length as number), etag });
    },
  }),
  route({
    id: 'completeUpload',
    method: 'post',
    path: `${UPLOAD_PATH}/complete`,
    summary: 'Join the parts into a revision',
    access: 'editor',
    reply: Revision,
    status: 202,
    handle: ({ model, params }) => model.uploads.completeParts(params.upload),
  }),
  route({
    id: 'abortUpload',
    method: 'delete',
    path: UPLOAD_PATH,
    summary: 'Give up an upload and remove its parts',
    access: 'editor',
    handle: ({ model, params }) => model.uploads.abort(params.upload),
  }),
];
