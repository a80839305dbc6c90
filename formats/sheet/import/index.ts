import { propertyKey, sameValue } from '../../../core/edits/resolve.ts';
import { quote } from '../../../core/problem.ts';
import { NewEdit } from '../../../core/schemas/edits.ts';
import type { SheetError, SheetImportQuery } from '../../../core/schemas/sheets.ts';
import { readTables } from '../read.ts';
import { unreadable } from '../table.ts';
import { SheetErrors } from './errors.ts';
import type { Header } from './header.ts';
import { type Comparison, type ObjectRow, Scan } from './scan.ts';
import { type CellEdit, settle } from './settle.ts';

interface SheetReading {
  edits: CellEdit[];
  rows: number;
  errors: SheetErrors;
  skipped: SheetError[];
  ignoredColumns: string[];
}

/** Drops repeats, and refuses cells that contradict each other or break the limits of an edit. */
function distinct(edits: CellEdit[], errors: SheetErrors): CellEdit[] {
  const first = new Map<string, CellEdit>();
  for (const one of edits) {
    const earlier = first.get(propertyKey(one.edit));
    const [flaw] = NewEdit.safeParse(one.edit).error?.issues ?? [];
    if (flaw) errors.add({ ...one.place, detail: `The ${String(flaw.path[0])} cannot be taken: ${flaw.message}.` });
    else if (!earlier) first.set(propertyKey(one.edit), one);
    else if (!sameValue(earlier.edit.value, one.edit.value))
      errors.add({
        ...one.place,
        detail: `Row ${earlier.place.row} gives the same object ${quote(earlier.edit.value)}. Keep one of the two.`,
      });
  }
  return [...first.values()];
}

/** Returns the edits that a CSV or XLSX file asks for. `compare` compares a batch of its rows with the model. */
export async function readSheet(
  bytes: Uint8Array,
  options: SheetImportQuery,
  compare: (header: Header, rows: ObjectRow[]) => Promise<Comparison>,
): Promise<SheetReading> {
  const [errors, skipped] = [new SheetErrors(), new SheetErrors()];
  const refuse = (error: SheetError): void => (error.ambiguous && options.skipAmbiguous ? skipped : errors).add(error);
  const scan = new Scan(compare, refuse);
  await readTables(bytes, options.encoding, (table) => scan.take(table));
  if (!scan.tables.length)
    throw unreadable(
      'No row has a cell "GlobalId". Send a CSV or XLSX file with that header above the ids of the objects.',
    );
  const edits = distinct(
    scan.tables.flatMap((table) => settle(table, options.decimal, refuse)),
    errors,
  );
  const ignoredColumns = [...new Set(scan.tables.flatMap(({ header }) => header.ignored))];
  return { edits, rows: scan.rows, errors, skipped: skipped.listed, ignoredColumns };
}
