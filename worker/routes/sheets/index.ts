import { formatBytes, LIMITS } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import { SheetImport, SheetImportQuery, SheetQuery } from '../../../core/schemas/sheets.ts';
import { readBytes } from '../../http/body.ts';
import { download } from '../../http/download.ts';
import { MODEL_PATH, type Route, route } from '../../http/route.ts';
import { streamOf } from '../../http/stream-of.ts';
import { exportSheet } from './export.ts';

const MEDIA_TYPES = {
  csv: 'text/csv; charset=utf-8',
  xlsx: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet',
};

export const sheetRoutes: Route[] = [
  route({
    id: 'exportSheet',
    method: 'get',
    path: `${MODEL_PATH}/sheet`,
    summary: 'Download the properties as a sheet, one row for each object',
    access: 'viewer',
    query: SheetQuery,
    queryExample: {
      class: 'IfcSpace',
      within: '20XWm2n3ESbEr_Y3X7YkCW',
      sets: 'Pset_SpaceCommon,Pset_SpaceOccupancyRequirements',
    },
    returns: Object.values(MEDIA_TYPES),
    async handle({ project, model, params, query }) {
      const { name } = await project.models.get(params.model);
      const file = await exportSheet(model.sheets, query);
      return download(streamOf(file), `${name}.${query.format}`, MEDIA_TYPES[query.format]);
    },
  }),
  route({
    id: 'importSheet',
    method: 'post',
    path: `${MODEL_PATH}/sheet`,
    summary: 'Turn the changed cells of a sheet into edits, all or nothing',
    access: 'editor',
    query: SheetImportQuery,
    accepts: Object.values(MEDIA_TYPES),
    reply: SheetImport,
    status: 200,
    async handle({ request, model, query, principal, operation }) {
      const overLimit = tooLarge(
        `A sheet may be at most ${formatBytes(LIMITS.sheetBytes)}. Delete the rows and columns that you did not change.`,
      );
      const bytes = await readBytes(request, LIMITS.sheetBytes, overLimit);
      const { importSheet } = await import('./import.ts');
      return importSheet(model.sheets, bytes, { ...query, by: principal.user.id, operation });
    },
  }),
];
