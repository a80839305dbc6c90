import * as z from 'zod';
import { isUuid } from '../../../core/ids.ts';
import { formatBytes } from '../../../core/limits.ts';
import { notFound, Problem, tooLarge } from '../../../core/problem.ts';
import { Import } from '../../../core/schemas/archive.ts';
import { parse } from '../../../core/schemas/common.ts';
import { projectAt } from '../../../durable-objects/contracts/addresses.ts';
import { importPartKey } from '../../../durable-objects/contracts/files.ts';
import type { Env } from '../../../durable-objects/platform/env.ts';
import { download } from '../../http/download.ts';
import { PROJECT_PATH, type Route, route } from '../../http/route.ts';
import { storeBody } from '../../http/store-body.ts';

const IMPORT_PATH = '/v1/imports/{import}';
const MAX_PART_BYTES = 100_000_000;
const PartParams = z.object({ part: z.coerce.number().int().min(1).max(10_000) });

function importAt(env: Env, id: string): ReturnType<typeof projectAt>['archive'] {
  if (!isUuid(id)) throw notFound('import', id);
  return projectAt(env, { project: id }).archive;
}

export const archiveRoutes: Route[] = [
  route({
    id: 'exportArchive',
    method: 'get',
    path: `${PROJECT_PATH}/archive`,
    summary: 'Export the whole project as one archive',
    access: 'admin',
    returns: ['application/zip'],
    async handle({ env, params }) {
      const { name, bytes } = await (await import('./export.ts')).exportArchive(env, params);
      return download(bytes, name, 'application/zip');
    },
  }),
  route({
    id: 'createImport',
    method: 'post',
    path: '/v1/imports',
    summary: 'Start making a project from an archive',
    access: 'operator',
    reply: Import,
    async handle({ env, operation }) {
      await projectAt(env, { project: operation }).create();
      return importAt(env, operation).beginImport();
    },
  }),
  route({
    id: 'putImportPart',
    method: 'put',
    path: `${IMPORT_PATH}/parts/{part}`,
    summary: `Send a part of the archive, of any size up to ${formatBytes(MAX_PART_BYTES)}, counting from 1`,
    access: 'operator',
    accepts: ['application/octet-stream'],
    async handle({ env, request, params }) {
      const key = importPartKey({ project: params.import }, parse(PartParams, params).part);
      const { status } = await importAt(env, params.import).importStatus();
      if (status !== 'receiving')
        throw new Problem(409, 'upload-ended', 'This import has all its parts. Read its status, or start another.');
      await storeBody(request, {
        bucket: env.FILES,
        key,
        limit: MAX_PART_BYTES,
        overLimit: tooLarge(`A part may be at most ${formatBytes(MAX_PART_BYTES)}.`),
      });
    },
  }),
  route({
    id: 'completeImport',
    method: 'post',
    path: `${IMPORT_PATH}/complete`,
    summary: 'Unpack the parts that have been sent',
    access: 'operator',
    reply: Import,
    status: 202,
    handle: ({ env, params }) => importAt(env, params.import).completeImport(),
  }),
  route({
    id: 'getImport',
    method: 'get',
    path: IMPORT_PATH,
    summary: "Read an import's status",
    access: 'operator',
    reply: Import,
    handle: ({ env, params }) => importAt(env, params.import).importStatus(),
  }),
];
