/// <reference path="./papaparse.d.ts" />
import Papa, { type ParseResult } from 'papaparse/papaparse.min.js';
import { invalid, type Problem } from '../../../core/problem.ts';
import { isIdHeader, type SheetRow, type SheetTable, withLineFeeds } from '../table.ts';
import { decodeChunks, detectEncoding } from './encoding.ts';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_ROW_LENGTH = 2 << 20;

const parse = (text: string, delimiter: string, isPartial: boolean): ParseResult =>
  new Papa.Parser({ delimiter, newline: '\n' }).parse(text, 0, isPartial);

/**
 * Picks the delimiter that makes the widest header of the first line with a GlobalId. Counting delimiters would be
 * misled by decimal commas.
 */
function detectDelimiter(start: string): string {
  const lines = withLineFeeds(start).split('\n');
  for (const line of lines.filter((text) => /global[ _]?id/i.test(text))) {
    const widths = DELIMITERS.map((delimiter) => {
      const [cells = []] = parse(line, delimiter, false).data;
      return cells.some(isIdHeader) ? cells.length : 0;
    });
    if (widths.some(Boolean)) return DELIMITERS[widths.indexOf(Math.max(...widths))] as string;
  }
  return ',';
}

/** In a small file typed as `a, b, c` throughout, the spaces belong to the delimiters and not to the texts. */
function hasSpacesAfterDelimiters(text: string, delimiter: string): boolean {
  const unquoted = text.replace(/"[^"]*"/g, 'x');
  return delimiter !== '\t' && unquoted.split(delimiter).every((piece, index) => !index || piece.startsWith(' '));
}

function badQuote(row: number): Problem {
  const detail = 'A quotation mark is not closed, or stands inside a quoted cell without being doubled.';
  return invalid('invalid-sheet', `Row ${row}: ${detail}`, { errors: [{ row, column: '', detail }] });
}

function* parseRows(pieces: Iterable<string>, delimiter: string): Generator<SheetRow> {
  let rest = '';
  let rowCount = 0;

  function* parseChunk(text: string, isPartial: boolean): Generator<SheetRow, string> {
    const { data, errors, meta } = parse(text, delimiter, isPartial);
    const error = errors.find(({ row = 0 }) => !isPartial || row < data.length);
    if (error) throw badQuote(rowCount + (error.row ?? 0) + 1);
    for (const fields of data) {
      const row: SheetRow = { number: ++rowCount, cells: [] };
      for (const [column, field] of fields.entries()) if (field.trim()) row.cells.push([column, field]);
      if (row.cells.length) yield row;
    }
    return text.slice(meta.cursor);
  }

  let heldBack = '';
  for (const piece of pieces) {
    // The line feed after a carriage return may be in the next piece.
    const text = heldBack + piece;
    heldBack = text.endsWith('\r') ? '\r' : '';
    rest = yield* parseChunk(rest + withLineFeeds(text.slice(0, text.length - heldBack.length)), true);
    if (rest.length > MAX_ROW_LENGTH) throw badQuote(rowCount + 1);
  }
  yield* parseChunk(rest.replace('\x1a', ''), false);
}

export function readCsv(bytes: Uint8Array, givenEncoding?: string): SheetTable {
  const encoding = detectEncoding(bytes, givenEncoding);
  const [start = '', more] = decodeChunks(bytes, encoding);
  const delimiter = detectDelimiter(start);
  const rows = parseRows(
    decodeChunks(bytes, encoding),
    !more && hasSpacesAfterDelimiters(start, delimiter) ? `${delimiter} ` : delimiter,
  );
  return { delimiter, inCodePage: !encoding.startsWith('utf'), rows };
}
