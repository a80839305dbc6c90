import type { SheetError, SheetImport, SheetQuery } from '../../core/schemas/sheets.ts';
import type { CellEdit } from '../../formats/sheet/import/edits.ts';
import type { SheetHeader } from '../../formats/sheet/import/header.ts';
import type { ObjectRow, RowComparison } from '../../formats/sheet/import/scan.ts';
import type { SheetColumn } from '../../formats/sheet/table.ts';
import type { Submission } from './edits.ts';
/** Where an export has got to. */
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
  version(): string;
  columns(page: SheetPage): Promise<{ columns: Map<string, boolean>; objects: number; next: string | null }>;
  /** Writes a page's rows in the format of its query, numbered from `first`. */
  rows(
    page: SheetPage,
    columns: SheetColumn[],
    first: number,
  ): Promise<{ bytes: Uint8Array; rows: number; next: string | null }>;
  compare(header: SheetHeader, rows: ObjectRow[], fallbackVersion: string): Promise<RowComparison>;
  /** Returns the reply to an import that was stored before. */
  recall(operation: string): SheetImport | undefined;
  submit(
    cells: CellEdit[],
    about: Pick<SheetImport, 'rows' | 'skipped' | 'ignoredColumns'>,
    submission: Submission,
  ): Promise<{ reply: SheetImport; errors: SheetError[] }>;
}
