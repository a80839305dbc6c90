import * as z from 'zod';
import { Uuid } from './common.ts';

export const ARCHIVE_VERSION = 1;

export const ArchiveManifest = z.looseObject({
  format: z.literal('storeyboard-archive'),
  version: z.number().int().positive(),
  project: z.looseObject({ id: Uuid, name: z.string(), createdAt: z.string() }),
  exportedAt: z.string(),
});
/** A project archive describes itself in the file manifest.json. */
export type ArchiveManifest = z.infer<typeof ArchiveManifest>;

export const Import = z
  .object({
    id: Uuid.meta({ description: 'Also the id of the project that it becomes.' }),
    status: z.enum(['receiving', 'importing', 'ready', 'failed']),
    error: z.object({ code: z.string(), detail: z.string() }).optional(),
  })
  .meta({ id: 'Import' });
/** An import turns an archive into a new project, which gets the import's id. */
export type Import = z.infer<typeof Import>;
