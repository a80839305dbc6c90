import * as z from 'zod';
import { guidFrom, timeFrom } from '../../../../../formats/bcf/values.ts';

/** Makes a schema for text that `parse` accepts, whose output is what `parse` returns. */
export const textParsedBy = (parse: (text: string) => string | undefined, message: string) =>
  z
    .string()
    .transform((text) => parse(text) ?? '')
    .pipe(z.string().min(1, message));

export const Guid = textParsedBy(guidFrom, 'must be a GUID');
export const Time = textParsedBy(timeFrom, 'must be a date and time such as 2027-03-31T14:30:00Z');

/** Clients say "none" by leaving a field out, with null, or with empty text. */
export const optional = <Schema extends z.ZodType>(schema: Schema) =>
  z.preprocess(
    (value) => (value === null || (typeof value === 'string' && !value.trim()) ? undefined : value),
    schema.optional(),
  );

/** Makes a schema for a list that may be absent, and whose nulls are dropped. */
export const listOf = <Schema extends z.ZodType>(item: Schema) =>
  z
    .array(optional(item))
    .nullish()
    .transform((items) => (items ?? []).filter((entry) => entry !== undefined) as z.output<Schema>[]);
