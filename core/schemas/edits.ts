import * as z from 'zod';
import { fitsBytes, formatBytes, formatCount, LIMITS } from '../limits.ts';
import { ObjectId, sizeLimit, Text, Timestamp, Uuid } from './common.ts';
import { PropertyKind, PropertyValue } from './objects.ts';

const Scalar = z.union([z.number(), z.boolean(), Text]);
const PropertyName = Text.min(1).max(1024);

export const EditValue = z
  .union([Scalar, z.null(), z.array(Scalar), z.strictObject({ lower: Scalar.nullable(), upper: Scalar.nullable() })])
  .refine(
    (value) => typeof value !== 'object' || fitsBytes(JSON.stringify(value), LIMITS.recordBytes),
    sizeLimit(`a list may be at most ${formatBytes(LIMITS.recordBytes)}`),
  )
  .meta({ id: 'EditValue' });
/** An edit gives a property one value, a list or a range, in the file's unit. Null keeps the property and unsets it. */
export type EditValue = z.infer<typeof EditValue>;

export const PropertyAddress = z.object({ object: ObjectId, set: PropertyName, name: PropertyName });
/** A property is addressed by the id of its `object`, the name of its `set` and its own `name`. */
export type PropertyAddress = z.infer<typeof PropertyAddress>;

export const NewEdit = PropertyAddress.extend({
  id: Uuid.optional(),
  value: EditValue.optional().meta({ description: 'Required unless `remove` is true.' }),
  type: z.string().max(100).optional(),
  defaultType: z.string().max(100).optional().meta({
    description: 'Used if neither the object nor the standard gives the property a type, and the value fits.',
  }),
  remove: z.boolean().optional(),
  replaces: z.array(Uuid).max(1000).optional().meta({ description: 'Left out: overwrite whatever is live.' }),
  revision: Uuid.optional().meta({ description: 'The one its author was looking at; the current one if left out.' }),
  step: Uuid.optional().meta({ description: 'Shared by the edits of one bulk change; a request of several gets one.' }),
}).meta({ id: 'NewEdit' });
/**
 * A new edit gives a property a `value`, or takes it off with `remove: true`. `type` names an IFC data type, and
 * `defaultType` one that only counts where nothing else gives a type. `replaces` lists the live edits that its author has seen, and `revision` is the one that they were looking at, by default the
 * current one. The edits of one bulk change share a `step`, by which they can be withdrawn together.
 */
export type NewEdit = z.infer<typeof NewEdit>;

export const NewEdits = z.object({
  edits: z
    .array(NewEdit)
    .min(1)
    .max(LIMITS.editsPerRequest, `one request may hold at most ${formatCount(LIMITS.editsPerRequest)} edits`),
});

export const EditRecord = z.strictObject({
  ...NewEdit.shape,
  id: Uuid,
  replaces: z.array(Uuid).max(1000),
  revision: Uuid,
  by: z.string(),
  source: z.literal('sheet').optional().meta({ description: 'Set if the edit was imported from a sheet.' }),
});
/**
 * The model document's `edits` map holds each edit as this immutable record; `by` is its author's id. Others read it as
 * written, so it may hold nothing more.
 */
export type EditRecord = z.infer<typeof EditRecord>;

const EditIds = z
  .array(Uuid)
  .max(LIMITS.editsPerRequest, `at most ${formatCount(LIMITS.editsPerRequest)} edits can be withdrawn at once`);

export const WithdrawalRecord = z.strictObject({ id: Uuid, withdraws: EditIds, by: z.string() });
/** An editor adds this record to the model document's `edits` map to take edits back. Nobody else ever sees it. */
export type WithdrawalRecord = z.infer<typeof WithdrawalRecord>;

export const WithdrawalRequest = z
  .object({
    ids: EditIds.optional(),
    step: Uuid.optional().meta({ description: 'Stands for all edits of that step.' }),
  })
  .refine(({ ids, step }) => !ids !== !step, 'give either ids or step');
/** Names the edits to take back: either by their `ids`, or all of one `step`. */
export type WithdrawalRequest = z.infer<typeof WithdrawalRequest>;

export const WithdrawnEdits = z.object({
  withdrawn: z.array(Uuid),
  returned: z.array(Uuid).meta({ description: 'The edits that are live again.' }),
  skipped: z.array(Uuid).meta({ description: 'The edits that were not live, for which nothing was done.' }),
});
/** Lists the ids of the edits that were `withdrawn`, that `returned` in their place, and that were not live. */
export type WithdrawnEdits = z.infer<typeof WithdrawnEdits>;

export const EditState = z.enum(['pending', 'conflict', 'applied', 'orphaned']);
/**
 * A live edit is `pending` while it shows over the file, and `applied` once the file has its value. It is in `conflict`
 * if another edit or a new file contradicts it, and `orphaned` while the file lacks its object.
 */
export type EditState = z.infer<typeof EditState>;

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
/** An accepted edit has its record, and what the server worked out: its `kind`, `unit`, `state` and time. */
export type Edit = z.infer<typeof Edit>;

export const EditEvent = z
  .object({
    kind: z.enum([...EditState.options, 'replaced', 'kept', 'withdrawn', 'retired', 'returned']),
    at: Timestamp.optional(),
    by: z.string().optional().meta({ description: 'Left out if a file was the cause.' }),
    revision: z.number().optional().meta({ description: 'The number of the revision that was current.' }),
  })
  .meta({ id: 'EditEvent' });
/**
 * This happened to an edit. It got another state; or it was `replaced`, `kept` by the edit that settled its conflict,
 * `withdrawn`, or `retired` after a file had adopted it; or it `returned` to the live edits.
 */
export type EditEvent = z.infer<typeof EditEvent>;

export const HistoryEntry = Edit.omit({ state: true })
  .extend({
    before: PropertyValue.meta({ description: 'The value shown when the edit arrived; null if there was none.' }),
    live: z.boolean(),
    settles: z.literal(true).optional().meta({ description: 'Set if the edit settled a conflict.' }),
    events: z.array(EditEvent).meta({ description: 'What has happened to it since, oldest first.' }),
  })
  .meta({ id: 'HistoryEntry' });
/**
 * A model's history keeps every accepted edit. `before` is the value that showed when it arrived, or null if there was
 * none, and `live` tells whether it is still among the live edits. `events` says what has happened to it since.
 */
export type HistoryEntry = z.infer<typeof HistoryEntry>;

export const AcceptedEdits = z.object({
  edits: z.array(Edit),
  replaced: z.array(Edit).meta({ description: 'The live edits that these replaced.' }),
});
/** The server answers with the `edits` that it stored, and the live edits that they `replaced`. */
export type AcceptedEdits = z.infer<typeof AcceptedEdits>;
