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

const PreviousRevision = z
  .object({
    id: Uuid,
    number: z.number(),
    objects: z.number(),
    sharedObjects: z.number().meta({ description: 'How many of them this file has too, also under new GlobalIds.' }),
    unrelated: z.boolean().meta({ description: 'They are so few that this may be the wrong file.' }),
  })
  .meta({ description: 'The revision that was current before.' });

export const RevisionSummary = z
  .object({
    applied: z.number(),
    pending: z.number(),
    conflict: z.number(),
    orphaned: z.number(),
    reidentified: z.number(),
    returned: z
      .number()
      .optional()
      .meta({ description: 'Adopted corrections that this file lost; they count as pending too.' }),
    notReturned: z.number().optional().meta({ description: 'Further ones, for which the model had no room.' }),
    orphanedPins: z.number().optional().meta({ description: 'Pins whose object, space or storey this file lacks.' }),
    previous: PreviousRevision.optional(),
  })
  .meta({
    description: 'The live edits by their state against this file alone, and how many objects only got a new GlobalId.',
  });
/**
 * This summary counts the live edits by their state against a new file alone, and the objects that only got a new
 * GlobalId. It also counts the adopted corrections that the file lost and that `returned`, and the `orphanedPins`.
 * `previous.unrelated` warns that the file shares almost no objects with the one before. Old revisions may lack these.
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
    restoredFrom: z.number().optional().meta({ description: 'The number of the revision whose file it restores.' }),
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
