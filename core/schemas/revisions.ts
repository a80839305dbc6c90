import * as z from 'zod';
import { Timestamp, Uuid } from './common.ts';

export const IfcSchema = z.enum(['IFC2X3', 'IFC4', 'IFC4X3']);
/** Storeyboard reads files of these IFC schemas. */
export type IfcSchema = z.infer<typeof IfcSchema>;

export const RevisionError = z.object({
  code: z
    .string()
    .meta({ description: '`not-ifc`, `unsupported-schema`, `truncated-file`, `too-large` or `unreadable`.' }),
  detail: z.string(),
});
export type RevisionError = z.infer<typeof RevisionError>;

export const RevisionSummary = z
  .object({
    applied: z.number(),
    pending: z.number(),
    conflict: z.number(),
    orphaned: z.number(),
    reidentified: z.number(),
  })
  .meta({
    description: 'The live edits by their state against this file alone, and how many objects only got a new GlobalId.',
  });
/**
 * This summary counts the live edits by their state against a new file alone, and the objects that only got a new
 * GlobalId.
 */
export type RevisionSummary = z.infer<typeof RevisionSummary>;

export const Revision = z
  .object({
    id: Uuid,
    number: z.number().meta({ description: 'Counts the uploads of the model, in the order in which they started.' }),
    status: z.enum(['reading', 'ready', 'failed']),
    progress: z.number().meta({ description: 'From 0 to 1.' }),
    schema: IfcSchema.nullable(),
    error: RevisionError.optional(),
    geometry: z.enum(['pending', 'ready', 'failed']),
    current: z.boolean(),
    filename: z.string(),
    size: z.number().meta({ description: 'Bytes, as uploaded.' }),
    by: z.string(),
    createdAt: Timestamp,
    summary: RevisionSummary.optional(),
  })
  .meta({ id: 'Revision' });
/**
 * A revision is one uploaded file of a model. `status` and `progress`, from 0 to 1, tell how far it has been read, and
 * `geometry` whether its plans are drawn. `size` is in bytes, as uploaded.
 */
export type Revision = z.infer<typeof Revision>;

export const NewUpload = z.object({ filename: z.string().max(255).default('model.ifc') });

export const Upload = z
  .object({
    id: Uuid.meta({ description: 'Also the id of the revision that it becomes.' }),
    filename: z.string(),
    partSize: z.number().meta({ description: 'Bytes in every part but the last.' }),
    parts: z.array(z.object({ number: z.number(), size: z.number() })),
    expiresAt: Timestamp,
  })
  .meta({ id: 'Upload' });
/**
 * An upload in parts lists the `parts` that have arrived, of which all but the last have `partSize` bytes. The revision
 * that it becomes has the same id.
 */
export type Upload = z.infer<typeof Upload>;
