import type { SheetError, SheetImport, SheetImportQuery, SheetQuery } from '../../core/schemas/sheets.ts';
import type { CellEdit } from '../../formats/sheet/import/edits.ts';
import type { SheetHeader } from '../../formats/sheet/import/header.ts';
import type { ObjectRow, RowComparison } from '../../formats/sheet/import/scan.ts';
import type { SheetColumn } from '../../formats/sheet/table.ts';
import type { Submission } from './edits.ts';

export type SheetSubmission = Submission & Pick<SheetImportQuery, 'settleConflicts'>;

/** Names one page of an export's objects. */
export interface SheetPage {
  query: SheetQuery;
  version: string;
  cursor: string | undefined;
}

/**
 * These are the steps of exporting and importing sheets. Each is short, and the Worker calls them one by one, so that
 * a large sheet neither holds up the live document nor outruns the CPU time of one event.
 */
export interface SheetsApi {
  /** Returns the model's current version, such as `r3e17`. */
  version(): string;
  /** Returns the columns that a page's objects need. */
  columns(page: SheetPage): Promise<{ columns: Map<string, boolean>; objects: number; next: string | null }>;
  /** Writes a page's rows in the format of its query, numbered from `first`. */
  rows(
    page: SheetPage,
    columns: SheetColumn[],
    first: number,
  ): Promise<{ bytes: Uint8Array; rows: number; next: string | null }>;
  /** Compares each row with its object at the row's version, or at `fallbackVersion` if it has none. */
  compare(header: SheetHeader, rows: ObjectRow[], fallbackVersion: string): Promise<RowComparison>;
  /** Returns the reply to an import that was stored before. */
  storedReply(operation: string): SheetImport | undefined;
  /** Submits the edits of all cells or of none, and stores the reply unless it is a dry run or has errors. */
  submit(
    cells: CellEdit[],
    about: Pick<SheetImport, 'rows' | 'skipped' | 'ignoredColumns'>,
    submission: SheetSubmission,
  ): Promise<{ reply: SheetImport; errors: SheetError[] }>;
}
