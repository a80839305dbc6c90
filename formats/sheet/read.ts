import { tooLarge } from '../../core/problem.ts';
import { XmlReadError } from '../xml/error.ts';
import { isZip } from '../zip/directory.ts';
import { ZipError } from '../zip/error.ts';
import { readCsv } from './csv/read.ts';
import { invalidSheet, type SheetTable } from './table.ts';
import { readXlsx } from './xlsx/read.ts';

const isCompoundFile = ([a, b, c, d]: Uint8Array): boolean => a === 0xd0 && b === 0xcf && c === 0x11 && d === 0xe0;

/** Passes each table of a CSV or XLSX file to `onTable`, and turns damage found while reading into a problem. */
export async function readTables(
  bytes: Uint8Array,
  encoding: string | undefined,
  onTable: (table: SheetTable) => Promise<void>,
): Promise<void> {
  if (isCompoundFile(bytes))
    throw invalidSheet('This is an old .xls workbook, or one with a password. Save it as XLSX without one, or as CSV.');
  try {
    for (const table of isZip(bytes) ? await readXlsx(bytes) : [readCsv(bytes, encoding)]) await onTable(table);
  } catch (error) {
    if (error instanceof ZipError)
      throw error.fault === 'too-large' ? tooLarge(error.message) : invalidSheet(error.message);
    if (!(error instanceof XmlReadError)) throw error;
    const detail = `The workbook cannot be read: ${error.message}. Open it in a spreadsheet and save it again.`;
    throw error.tooLarge ? tooLarge(detail) : invalidSheet(detail);
  }
}
