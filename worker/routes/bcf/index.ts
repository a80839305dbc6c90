import { BcfExportQuery, BcfImportQuery, BcfImportReport, Vocabulary } from '../../../core/schemas/bcf.ts';
import { download } from '../../http/download.ts';
import { PROJECT_PATH, type Route, route } from '../../http/route.ts';

export const bcfRoutes: Route[] = [
  route({
    id: 'importBcf',
    method: 'post',
    path: `${PROJECT_PATH}/bcf`,
    summary: 'Import a BCF 2.0, 2.1 or 3.0 file, merging by GUID',
    access: 'reviewer',
    accepts: ['application/octet-stream', 'application/zip'],
    query: BcfImportQuery,
    reply: BcfImportReport,
    status: 200,
    handle: async ({ request, env, params: address, project, query, principal }) => {
      await (query.model ? project.models.get(query.model) : project.details.get());
      const [{ importBcf }, { withUpload }] = await Promise.all([
        import('./files/import.ts'),
        import('./files/upload.ts'),
      ]);
      return withUpload(request, env, address, (source) => importBcf(source, { env, address, query, principal }));
    },
  }),
  route({
    id: 'exportBcf',
    method: 'get',
    path: `${PROJECT_PATH}/bcf`,
    summary: 'Export issues as a BCF 2.1 or 3.0 file',
    access: 'viewer',
    query: BcfExportQuery,
    returns: ['application/zip'],
    handle: async ({ request, env, params: address, project, query: { version, ...filter } }) => {
      const { name } = await project.details.get();
      const { exportBcf } = await import('./files/export.ts');
      const serviceUrl = new URL(request.url).origin;
      return download(exportBcf({ env, address, serviceUrl, name, version, filter }), `${name}.bcf`, 'application/zip');
    },
  }),
  route({
    id: 'getVocabulary',
    method: 'get',
    path: `${PROJECT_PATH}/vocabulary`,
    summary: "Get the project's statuses, types, priorities, labels, stages and users",
    access: 'viewer',
    reply: Vocabulary,
    handle: async ({ project }) => Vocabulary.parse(await project.vocabulary.values()),
  }),
];
