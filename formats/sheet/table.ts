import type { Scalar } from '../../core/edits/infer.ts';
import { invalid, type Problem } from '../../core/problem.ts';

export type { Scalar };

/** A number that a workbook shows as a date or time, as `2027-03-31T14:00:00`. */
interface MomentCell {
  moment: string;
}
/** A formula's error, such as `#REF!`. */
interface ErrorCell {
  error: string;
}
export type Cell = Scalar | MomentCell | ErrorCell;

/** Only the cells that are not empty, by column from 0, ascending. */
export interface Row<Content = Cell> {
  /** Counts from 1. */
  number: number;
  cells: [column: number, content: Content][];
}

/** A CSV file, or one worksheet of a workbook. */
export interface Table {
  worksheet?: string;
  /** A CSV file's. */
  delimiter?: string;
  /** It was saved in a code page, which may lack some of the model's characters. */
  inCodePage?: boolean;
  rows: AsyncIterable<Row> | Iterable<Row>;
}

export interface Column {
  header: string;
  /** It holds only text, so a spreadsheet should not make numbers or dates of what is typed in it. */
  isText: boolean;
}

/** A problem with the file as a whole; `errors` is there so that all of one code have one shape. */
export const unreadable = (detail: string): Problem => invalid('invalid-sheet', detail, { errors: [] });

export const isIdHeader = (cell: Cell): boolean => typeof cell === 'string' && /^global[ _]?id$/i.test(cell.trim());

export const textOf = (cell: Cell): string =>
  typeof cell !== 'object' ? String(cell) : 'moment' in cell ? cell.moment.replace('T00:00:00', '') : cell.error;

/** Spreadsheets keep no other line end inside a cell. */
export const withLineFeeds = (text: string): string => (text.includes('\r') ? text.replace(/\r\r?\n|\r/g, '\n') : text);
