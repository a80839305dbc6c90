import type { Scalar } from '../../core/edits/infer.ts';
import { invalid, type Problem } from '../../core/problem.ts';

export type { Scalar };

/** Holds a number that a workbook shows as a date or time, in the form `2027-03-31T14:00:00`. */
interface DateTimeCell {
  moment: string;
}
/** Holds a formula's error, such as `#REF!`. */
interface ErrorCell {
  error: string;
}
export type Cell = Scalar | DateTimeCell | ErrorCell;

/** A row holds only the cells that are not empty, in ascending order. Columns count from 0. */
export interface SheetRow<Content = Cell> {
  /** Rows count from 1. */
  number: number;
  cells: [column: number, content: Content][];
  /** A workbook highlights the cells in these columns. */
  highlighted?: number[];
}

/** A table is a CSV file, or one worksheet of a workbook. */
export interface SheetTable {
  worksheet?: string;
  /** Only a CSV file has a delimiter. */
  delimiter?: string;
  /** If this is true, the file was saved in a code page, which may lack some of the model's characters. */
  inCodePage?: boolean;
  rows: AsyncIterable<SheetRow> | Iterable<SheetRow>;
}

export interface SheetColumn {
  header: string;
  /** If a column holds only text, a spreadsheet should not make numbers or dates of what is typed in it. */
  isText: boolean;
}

/** Makes a problem about the file as a whole. It has `errors` so that all problems of this code have one shape. */
export const invalidSheet = (detail: string): Problem => invalid('invalid-sheet', detail, { errors: [] });

export const isIdHeader = (cell: Cell): boolean => typeof cell === 'string' && /^global[ _]?id$/i.test(cell.trim());

export const textOf = (cell: Cell): string =>
  typeof cell !== 'object' ? String(cell) : 'moment' in cell ? cell.moment.replace('T00:00:00', '') : cell.error;

/** Spreadsheets keep no other line end inside a cell. */
export const withLineFeeds = (text: string): string => (text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text);
