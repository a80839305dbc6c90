import { type Cell, invalidSheet, type SheetRow } from '../table.ts';
import { serialToDateTime } from './dates.ts';
import type { OfficePackage } from './package.ts';
import { RichText, type SharedStrings } from './strings.ts';
import { MAX_XLSX_COLUMNS } from './write.ts';

interface Workbook {
  parts: OfficePackage;
  strings: SharedStrings;
  dateStyles: boolean[];
  from1904: boolean;
}

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** A formula is never run: the result that was saved with it counts. */
function parseCell({ t, s }: Record<string, string>, text: string, hasFormula: boolean, workbook: Workbook): Cell {
  if (t === 'inlineStr' || (t === 'str' && hasFormula)) return text;
  if (!text) return hasFormula ? { error: 'a formula whose result was not saved' } : '';
  if (t === 's') return workbook.strings.at(Number(text)) ?? { error: 'a text that the workbook lacks' };
  if (t === 'b') return text === '1' || text === 'true';
  if (t === 'e') return { error: text };
  if (t === 'd') return { moment: (text.includes('T') ? text : `${text}T00:00:00`).slice(0, 19) };
  const number = Number(text);
  if (t === 'str' || !Number.isFinite(number)) return text;
  const moment = workbook.dateStyles[Number(s ?? 0)] && serialToDateTime(number, workbook.from1904);
  return moment ? { moment } : number;
}

export async function* readWorksheet(workbook: Workbook, path: string): AsyncGenerator<SheetRow> {
  const rows: SheetRow[] = [];
  const rich = new RichText();
  let row: SheetRow = { number: 0, cells: [] };
  let column = -1;
  let cell: Record<string, string> = {};
  let hasFormula = false;
  const steps = workbook.parts.readInChunks(path, {
    open(name, attributes) {
      rich.open(name);
      if (name === 'c') {
        cell = attributes;
        hasFormula = false;
        column = attributes.r ? columnOf(attributes.r) : column + 1;
      } else if (name === 'f') hasFormula = true;
      else if (name === 'row') {
        row = { number: Number(attributes.r) || row.number + 1, cells: [] };
        column = -1;
      }
    },
    text: (text) => rich.add(text),
    close(name) {
      rich.close(name);
      if (name === 'row' && row.cells.length) rows.push(row);
      if (name !== 'c') return;
      const content = parseCell(cell, rich.take(), hasFormula, workbook);
      if (typeof content !== 'string' || content.trim()) row.cells.push([column, content]);
      if (row.cells.length > MAX_XLSX_COLUMNS)
        throw invalidSheet(`Row ${row.number} has more cells than a worksheet can.`);
    },
  });
  for await (const _ of steps) yield* rows.splice(0);
}
