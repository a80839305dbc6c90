import * as z from 'zod';
import { guidFrom, timeFrom } from '../../../../../formats/bcf/values.ts';

/** Text that `read` can make sense of. */
export const readAs = (read: (text: string) => string | undefined, complaint: string) =>
  z
    .string()
    .transform((text) => read(text) ?? '')
    .pipe(z.string().min(1, complaint));

export const Guid = readAs(guidFrom, 'must be a GUID');
export const Time = readAs(timeFrom, 'must be a date and time such as 2027-03-31T14:30:00Z');

/** Clients say "none" by leaving a field out, with null, or with empty text. */
export const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess(
    (value) => (value === null || (typeof value === 'string' && !value.trim()) ? undefined : value),
    schema.optional(),
  );

/** A list that may be absent, and may hold nulls. */
export const listOf = <Schema extends z.ZodType>(item: Schema) =>
  z
    .array(optional(item))
    .nullish()
    .transform((items) => (items ?? []).filter((entry) => entry !== undefined) as z.output<Schema>[]);
