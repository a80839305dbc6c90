import { Zip, ZipDeflate } from 'fflate';
import type { Scalar, SheetColumn, SheetRow } from '../table.ts';
import { guardForWorkbook } from '../values/formula-guard.ts';
import { FIXED_PARTS, MAIN_NAMESPACE, STYLE, WORKSHEET_PATH, XML_DECLARATION } from './fixed-parts.ts';
import { escapeCellText, truncateCellText } from './text.ts';

export const MAX_XLSX_COLUMNS = 16_384;
export const MAX_XLSX_ROWS = 1_048_576;

const columnLetters = (column: number): string =>
  (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : '') + String.fromCharCode(65 + (column % 26));

function cellXml(reference: string, value: Scalar, style: number | undefined): string {
  const start = `<c r="${reference}"${style ? ` s="${style}"` : ''}`;
  if (typeof value === 'boolean') return `${start} t="b"><v>${Number(value)}</v></c>`;
  if (typeof value === 'number') return `${start}><v>${value}</v></c>`;
  const text = escapeCellText(truncateCellText(guardForWorkbook(value)));
  const spacing = /^\s|\s$|\n|\t/.test(text) ? ' xml:space="preserve"' : '';
  return `${start} t="inlineStr"><is><t${spacing}>${text}</t></is></c>`;
}

export function xlsxRow({ number, cells, highlighted }: SheetRow<Scalar>): string {
  const styleOf = (column: number, value: Scalar): number | undefined => {
    if (number === 1) return STYLE.header;
    if (highlighted?.includes(column)) return typeof value === 'string' ? STYLE.highlightedText : STYLE.highlighted;
    return typeof value === 'string' ? STYLE.text : undefined;
  };
  return `<row r="${number}">${cells.map(([column, value]) => cellXml(columnLetters(column) + number, value, styleOf(column, value))).join('')}</row>`;
}

function worksheetStart(columns: SheetColumn[]): string {
  const widths = columns.map(({ header, isText }, index) => {
    const width = Math.min(Math.max(header.length + 4, 26), 60);
    return `<col min="${index + 1}" max="${index + 1}" width="${width}" customWidth="1" style="${isText ? STYLE.text : 0}"/>`;
  });
  const frozen = '<pane xSplit="1" ySplit="1" topLeftCell="B2" activePane="bottomRight" state="frozen"/>';
  const view = `<sheetViews><sheetView workbookViewId="0">${frozen}</sheetView></sheetViews>`;
  return `${XML_DECLARATION}<worksheet xmlns="${MAIN_NAMESPACE}">${view}<cols>${widths.join('')}</cols><sheetData>`;
}

/** Streams a workbook around rows made by `xlsxRow`. It holds only the latest chunk of them in memory. */
export async function* xlsxFile(rows: AsyncIterable<Uint8Array>, columns: SheetColumn[]): AsyncGenerator<Uint8Array> {
  const utf8 = new TextEncoder();
  const output: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    output.push(chunk);
  });
  const open = (name: string): ZipDeflate => {
    const entry = new ZipDeflate(name, { level: 1 });
    zip.add(entry);
    return entry;
  };
  for (const [name, xml] of Object.entries(FIXED_PARTS)) open(name).push(utf8.encode(XML_DECLARATION + xml), true);
  const worksheet = open(WORKSHEET_PATH);
  worksheet.push(utf8.encode(worksheetStart(columns)));
  for await (const chunk of rows) {
    worksheet.push(chunk);
    yield* output.splice(0);
  }
  worksheet.push(utf8.encode('</sheetData></worksheet>'), true);
  zip.end();
  yield* output;
}
