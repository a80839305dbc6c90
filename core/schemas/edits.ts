import * as z from 'zod';
import { fitsBytes, formatCount, LIMITS } from '../limits.ts';
import { ObjectId, sizeLimit, Text, Timestamp, Uuid } from './common.ts';
import { PropertyKind, PropertyValue } from './objects.ts';

const Scalar = z.union([z.number(), z.boolean(), Text]);
const PropertyName = Text.min(1).max(1024);

export const EditValue = z
  .union([Scalar, z.null(), z.array(Scalar), z.strictObject({ lower: Scalar.nullable(), upper: Scalar.nullable() })])
  .refine(
    (value) => typeof value !== 'object' || fitsBytes(JSON.stringify(value), LIMITS.recordBytes),
    sizeLimit('a list may be at most 256 KiB'),
  )
  .meta({ id: 'EditValue' });
export type EditValue = z.infer<typeof EditValue>;

export const PropertyAddress = z.object({ object: ObjectId, set: PropertyName, name: PropertyName });
export type PropertyAddress = z.infer<typeof PropertyAddress>;

export const NewEdit = PropertyAddress.extend({
  id: Uuid.optional(),
  value: EditValue.optional().meta({ description: 'Required unless `remove` is true.' }),
  type: z.string().max(100).optional(),
  remove: z.boolean().optional(),
  replaces: z.array(Uuid).max(1000).optional().meta({ description: 'Left out: overwrite whatever is live.' }),
  revision: Uuid.optional().meta({ description: 'The one its author was looking at; the current one if left out.' }),
}).meta({ id: 'NewEdit' });
export type NewEdit = z.infer<typeof NewEdit>;

export const NewEdits = z.object({
  edits: z
    .array(NewEdit)
    .min(1)
    .max(LIMITS.editsPerRequest, `one request may hold at most ${formatCount(LIMITS.editsPerRequest)} edits`),
});

/** The immutable record in the model document's `edits` map. Others read it as written, so it may hold nothing more. */
export const EditRecord = z.strictObject({
  ...NewEdit.shape,
  id: Uuid,
  replaces: z.array(Uuid).max(1000),
  revision: Uuid,
  by: z.string(),
});
export type EditRecord = z.infer<typeof EditRecord>;

export const EditState = z.enum(['pending', 'conflict', 'applied', 'orphaned']);
export type EditState = z.infer<typeof EditState>;

/** An accepted edit: its record, with what the server worked out. */
export const Edit = z
  .object({
    ...EditRecord.shape,
    value: EditValue,
    kind: PropertyKind,
    unit: z.string().optional(),
    state: EditState,
    at: Timestamp,
  })
  .meta({ id: 'Edit' });
export type Edit = z.infer<typeof Edit>;

export const HistoryEntry = Edit.omit({ state: true })
  .extend({
    before: PropertyValue.meta({ description: 'The value shown when the edit arrived; null if there was none.' }),
    live: z.boolean(),
  })
  .meta({ id: 'HistoryEntry' });
export type HistoryEntry = z.infer<typeof HistoryEntry>;

export const AcceptedEdits = z.object({
  edits: z.array(Edit),
  replaced: z.array(Edit).meta({ description: 'The live edits that these replaced.' }),
});
export type AcceptedEdits = z.infer<typeof AcceptedEdits>;
