import { formatCount } from '../../../core/limits.ts';
import { tooLarge } from '../../../core/problem.ts';
import type { SheetQuery } from '../../../core/schemas/sheets.ts';
import type { SheetsApi } from '../../../durable-objects/contracts/sheets.ts';
import type { Asynchronous } from '../../../durable-objects/platform/remote.ts';
import { csvFile, csvRow } from '../../../formats/sheet/csv/write.ts';
import { FIXED_HEADERS, headerRow, sortColumns } from '../../../formats/sheet/layout.ts';
import type { SheetColumn } from '../../../formats/sheet/table.ts';
import { MAX_XLSX_COLUMNS, MAX_XLSX_ROWS, xlsxFile, xlsxRow } from '../../../formats/sheet/xlsx/write.ts';

type RemoteSheets = Asynchronous<SheetsApi>;

async function findColumns(sheets: RemoteSheets, query: SheetQuery, version: string): Promise<SheetColumn[]> {
  const isTextByHeader = new Map<string, boolean>();
  let rows = 1;
  let cursor: string | undefined;
  do {
    const { columns, objects, next } = await sheets.columns({ query, version, cursor });
    for (const [header, isText] of columns) isTextByHeader.set(header, isText && isTextByHeader.get(header) !== false);
    rows += objects;
    if (FIXED_HEADERS.length + isTextByHeader.size > MAX_XLSX_COLUMNS || rows > MAX_XLSX_ROWS)
      throw tooLarge(
        `A sheet holds at most ${formatCount(MAX_XLSX_COLUMNS)} columns and ${formatCount(MAX_XLSX_ROWS)} rows. Narrow it with class, within or sets.`,
      );
    cursor = next ?? undefined;
  } while (cursor);
  return sortColumns(isTextByHeader);
}

/** Writes one version of the model as a sheet. A first pass finds the columns; rows are fetched as the file is read. */
export async function exportSheet(sheets: RemoteSheets, query: SheetQuery): Promise<AsyncIterable<Uint8Array>> {
  const version = await sheets.version();
  const columns = await findColumns(sheets, query, version);
  const [writeRow, writeFile] = query.format === 'csv' ? [csvRow, csvFile] : [xlsxRow, xlsxFile];

  async function* allRows(): AsyncGenerator<Uint8Array> {
    yield new TextEncoder().encode(writeRow(headerRow(columns), columns));
    let firstRowNumber = 2;
    let cursor: string | undefined;
    do {
      const { bytes, rows, next } = await sheets.rows({ query, version, cursor }, columns, firstRowNumber);
      if (rows) yield bytes;
      firstRowNumber += rows;
      cursor = next ?? undefined;
    } while (cursor);
  }
  return writeFile(allRows(), columns);
}
