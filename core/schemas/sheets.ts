import * as z from 'zod';
import { ObjectId, Uuid } from './common.ts';
import { EditValue } from './edits.ts';
import { ObjectFilter, PropertyValue } from './objects.ts';

export const SheetFormat = z.enum(['csv', 'xlsx']);
/** A sheet is a CSV file or an Excel workbook. */
export type SheetFormat = z.infer<typeof SheetFormat>;

export const SheetQuery = ObjectFilter.extend({
  format: SheetFormat.default('csv'),
  sets: z.string().max(8000).optional().meta({ description: 'Names of sets, between commas. Left out: all.' }),
});
export type SheetQuery = z.infer<typeof SheetQuery>;

export const SheetImportQuery = z.object({
  dryRun: z.stringbool().optional().meta({ description: 'Tells what would change, and stores nothing.' }),
  decimal: z.enum(['point', 'comma']).optional().meta({ description: 'The decimal mark, where cells leave it open.' }),
  encoding: z.string().max(40).optional().meta({ description: "A CSV file's code page, such as `windows-1251`." }),
  skipAmbiguous: z.stringbool().optional().meta({ description: 'Leaves ambiguous cells out instead of refusing.' }),
  settleConflicts: z.stringbool().optional().meta({
    description: "Lets a changed cell replace all the rival values that its property had at the row's version.",
  }),
});
export type SheetImportQuery = z.infer<typeof SheetImportQuery>;

const cell = {
  worksheet: z.string().optional().meta({ description: 'Its name, in a workbook that has several.' }),
  row: z.number().meta({ description: 'Counts from 1, header included.' }),
  column: z.string().meta({ description: "The header's text." }),
};

export const SheetError = z
  .object({
    ...cell,
    detail: z.string(),
    ambiguous: z.literal(true).optional(),
    disputed: z.literal(true).optional().meta({ description: 'Left out, as its value is one side of a conflict.' }),
  })
  .meta({ id: 'SheetError' });
/**
 * This tells what is wrong with one cell of a sheet, as an item of `errors` in the problem `invalid-sheet`. `row`
 * counts from 1, header included, and `column` is the header's text.
 */
export type SheetError = z.infer<typeof SheetError>;

const valueWithUnit = { value: PropertyValue, unit: z.string().optional() };

export const SheetDispute = z.object({
  edits: z.array(z.object({ ...valueWithUnit, by: z.string() })),
  file: z.object(valueWithUnit),
  ofType: z.boolean().meta({ description: "The conflict is on the object's type, so its cell cannot settle it." }),
});
/**
 * A property is in conflict between these live `edits`, or between them and the value in the `file`. With `ofType`, the
 * conflict is on the type from which the object inherits the value.
 */
export type SheetDispute = z.infer<typeof SheetDispute>;

export const SheetChange = z
  .object({
    ...cell,
    object: ObjectId,
    objectName: z.string().nullable(),
    set: z.string(),
    name: z.string(),
    before: PropertyValue.meta({ description: 'The present value; null if there is none.' }),
    value: EditValue,
    unit: z.string().optional(),
    conflict: z.boolean().meta({ description: 'The new edit is in conflict.' }),
    dispute: SheetDispute.optional().meta({ description: 'The conflict that the property was already in.' }),
  })
  .meta({ id: 'SheetChange' });
/**
 * One cell of a sheet changes a property from `before` to `value`. `conflict` says that the new edit is in
 * conflict: the model has changed the property too since the row was exported, or its value was disputed already.
 * `dispute` has the values of that earlier conflict.
 */
export type SheetChange = z.infer<typeof SheetChange>;

export const SheetImport = z
  .object({
    edits: z.number(),
    conflicts: z.number(),
    settled: z.number().meta({ description: 'The conflicts that `settleConflicts` ended.' }),
    rows: z.number().meta({ description: 'The rows below the header that are not empty.' }),
    dryRun: z.boolean(),
    step: Uuid.optional().meta({ description: 'The step of the edits that were stored, by which to withdraw them.' }),
    changes: z.array(SheetChange),
    skipped: z.array(SheetError).meta({ description: 'The first of the cells that were left out, and why.' }),
    ignoredColumns: z.array(z.string()).meta({ description: 'Headers that are not of the form `Set.Property`.' }),
  })
  .meta({ id: 'SheetImport' });
/**
 * This report tells what the import of a sheet changed or, in a dry run, would change. `skipped` has the first of the
 * cells that were left out as ambiguous or disputed, and `ignoredColumns` the headers that are not of the form `Set.Property`.
 */
export type SheetImport = z.infer<typeof SheetImport>;
