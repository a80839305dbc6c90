import { propertyKey, sameValue } from '../../../core/edits/resolve.ts';
import { quote } from '../../../core/problem.ts';
import { NewEdit } from '../../../core/schemas/edits.ts';
import type { SheetError, SheetImportQuery } from '../../../core/schemas/sheets.ts';
import { readTables } from '../read.ts';
import { invalidSheet } from '../table.ts';
import { type CellEdit, editsOfTable } from './edits.ts';
import { SheetErrors } from './errors.ts';
import type { SheetHeader } from './header.ts';
import { type ObjectRow, type RowComparison, SheetScanner } from './scan.ts';

interface ReadSheetResult {
  edits: CellEdit[];
  rows: number;
  errors: SheetErrors;
  skipped: SheetError[];
  ignoredColumns: string[];
}

/** Drops repeats, and refuses cells that contradict each other or break the limits of an edit. */
function validateEdits(edits: CellEdit[], errors: SheetErrors): CellEdit[] {
  const first = new Map<string, CellEdit>();
  for (const cellEdit of edits) {
    const earlier = first.get(propertyKey(cellEdit.edit));
    const [issue] = NewEdit.safeParse(cellEdit.edit).error?.issues ?? [];
    if (issue)
      errors.add({ ...cellEdit.place, detail: `The ${String(issue.path[0])} cannot be taken: ${issue.message}.` });
    else if (!earlier) first.set(propertyKey(cellEdit.edit), cellEdit);
    else if (!sameValue(earlier.edit.value, cellEdit.edit.value))
      errors.add({
        ...cellEdit.place,
        detail: `Row ${earlier.place.row} gives the same object ${quote(earlier.edit.value)}. Keep one of the two.`,
      });
  }
  return [...first.values()];
}

/** Returns the edits that a CSV or XLSX file asks for. `compare` compares a batch of its rows with the model. */
export async function readSheet(
  bytes: Uint8Array,
  options: SheetImportQuery,
  compare: (header: SheetHeader, rows: ObjectRow[]) => Promise<RowComparison>,
): Promise<ReadSheetResult> {
  const [errors, skipped] = [new SheetErrors(), new SheetErrors()];
  const refuse = (error: SheetError): void => (error.ambiguous && options.skipAmbiguous ? skipped : errors).add(error);
  const scanner = new SheetScanner(compare, refuse);
  await readTables(bytes, options.encoding, (table) => scanner.scanTable(table));
  if (!scanner.tables.length)
    throw invalidSheet(
      'No row has a cell "GlobalId". Send a CSV or XLSX file with that header above the ids of the objects.',
    );
  const edits = validateEdits(
    scanner.tables.flatMap((table) => editsOfTable(table, options.decimal, refuse)),
    errors,
  );
  const ignoredColumns = [...new Set(scanner.tables.flatMap(({ header }) => header.ignored))];
  return { edits, rows: scanner.rows, errors, skipped: skipped.listed, ignoredColumns };
}
