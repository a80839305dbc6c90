import type { Scalar, SheetColumn, SheetRow } from '../table.ts';
import { guardForCsv } from '../values/formula-guard.ts';

function csvField(value: Scalar): string {
  if (typeof value !== 'string') return String(value);
  const text = guardForCsv(value);
  return /[",;\t\r\n]|^ | $/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvRow({ cells }: SheetRow<Scalar>, columns: SheetColumn[]): string {
  let line = '';
  let at = 0;
  for (const [column, value] of cells) {
    line += ','.repeat(column - at) + csvField(value);
    at = column;
  }
  return `${line}${','.repeat(columns.length - 1 - at)}\r\n`;
}

/** Without the byte-order mark, Excel would read the file in the local code page. */
export async function* csvFile(rows: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  yield Uint8Array.of(0xef, 0xbb, 0xbf);
  yield* rows;
}
