import * as z from 'zod';
import { formatCount } from '../limits.ts';
import { ObjectId, PageQuery, Uuid } from './common.ts';
import { Property, PropertyValue, Reference } from './objects.ts';

/** A change is stored as one row of JSON. At three bytes a character, this many fit in the 2 MB that a row holds. */
export const MAX_CHANGE_LENGTH = 600_000;

const FieldChange = z.object({ name: z.string(), from: PropertyValue, to: PropertyValue });

const PlaceChange = z.object({
  name: z.enum(['parent', 'container', 'storey', 'partOf']),
  from: Reference.nullable(),
  to: Reference.nullable(),
});
export type PlaceChange = z.infer<typeof PlaceChange>;

export const PropertyChange = z
  .object({
    set: z.string(),
    name: z.string(),
    change: z.enum(['added', 'removed', 'changed']),
    from: PropertyValue,
    to: PropertyValue,
    ...Property.pick({ type: true, unit: true }).shape,
    fromType: Property.shape.type.optional().meta({ description: 'Only where the data type changed.' }),
    fromUnit: z.string().optional().meta({ description: 'Only where the unit changed.' }),
  })
  .meta({ id: 'PropertyChange' });
/**
 * One property differs between two revisions. `fromType` and `fromUnit` are given only where the data type or the unit
 * changed.
 */
export type PropertyChange = z.infer<typeof PropertyChange>;

export const Change = z
  .object({
    object: ObjectId,
    change: z.enum(['added', 'removed', 'changed', 'reidentified']),
    was: ObjectId.optional().meta({ description: 'The id that a reidentified object had.' }),
    class: z.string(),
    name: z.string().nullable(),
    storey: ObjectId.nullable(),
    attributes: z.array(FieldChange).optional(),
    place: z.array(PlaceChange).optional(),
    properties: z.array(PropertyChange).optional(),
    moved: z.literal(true).optional().meta({ description: 'Its placement in the world differs.' }),
    reshaped: z.literal(true).optional().meta({ description: 'Its representations differ.' }),
    truncated: z
      .literal(true)
      .optional()
      .meta({
        description: `More differs than the ${formatCount(MAX_CHANGE_LENGTH)} characters that one entry holds.`,
      }),
  })
  .meta({ id: 'Change' });
/**
 * One object differs between two revisions. A `changed` or `reidentified` object has only the fields for what differs:
 * `attributes`, `place`, `properties`, `moved` for its placement and `reshaped` for its representations. `was` is the
 * id that a reidentified object had, and `truncated` says that more differs than is listed.
 */
export type Change = z.infer<typeof Change>;

export const ChangeFilter = z.object({
  from: Uuid.optional().meta({ description: 'Defaults to the ready revision before `to`.' }),
  to: Uuid.optional().meta({ description: 'Defaults to the current revision.' }),
  change: Change.shape.change.optional(),
  storey: ObjectId.optional(),
  object: ObjectId.optional(),
});
/**
 * This filter picks two revisions, and narrows the changes between them. `to` defaults to the current revision, and
 * `from` to the ready one before `to`.
 */
export type ChangeFilter = z.infer<typeof ChangeFilter>;

export const ChangeQuery = ChangeFilter.extend(PageQuery.shape);
export type ChangeQuery = z.infer<typeof ChangeQuery>;

const Count = z.number().int();

export const ChangeSummary = z
  .object({ from: Uuid, to: Uuid, added: Count, removed: Count, changed: Count, reidentified: Count })
  .meta({ id: 'ChangeSummary' });
/** This summary counts the objects that have each kind of change between the revisions `from` and `to`. */
export type ChangeSummary = z.infer<typeof ChangeSummary>;
