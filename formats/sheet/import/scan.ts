import { formatBytes, formatCount, LIMITS } from '../../../core/limits.ts';
import { quote, tooLarge } from '../../../core/problem.ts';
import type { SheetError } from '../../../core/schemas/sheets.ts';
import { isIdHeader, type Row, type Table, textOf } from '../table.ts';
import { unguarded } from '../values/guard.ts';
import { addClues, type Clues, noClues } from './compare.ts';
import { type Header, readHeader } from './header.ts';
import type { ChangedRow, ComparedTable } from './settle.ts';

const ROWS_AT_ONCE = 200;
const CHARACTERS_AT_ONCE = 2 << 20;
const CELL_OVERHEAD = 20;
/** Cells that differ are kept to the end. Some then prove to be no edit, so there is room for more than the limit. */
const MOST_DIFFERENCES = 2 * LIMITS.editsPerRequest;
const MOST_ROWS = 1_000_000;
const MAX_HEADER_ROWS = 500;

export interface ObjectRow extends Row {
  id: string;
  version: string | undefined;
}

export interface Comparison {
  rows: ChangedRow[];
  clues: Clues;
  errors: { row: number; about: 'GlobalId' | 'Version'; detail: string }[];
}

export const tooManyEdits = (): Error =>
  tooLarge(
    `One sheet may make at most ${formatCount(LIMITS.editsPerRequest)} edits, ` +
      `of ${formatBytes(LIMITS.messageBytes)} together. Send it in several parts.`,
  );

const weightOf = (cell: Row['cells'][number][1]): number =>
  CELL_OVERHEAD + (typeof cell === 'string' ? cell.length : 0);

/** Walks through a file's tables, has their rows compared with the model a few at a time, and keeps what differs. */
export class Scan {
  readonly tables: ComparedTable[] = [];
  rows = 0;
  readonly #compare: (header: Header, rows: ObjectRow[]) => Promise<Comparison>;
  readonly #refuse: (error: SheetError) => void;
  #differences = 0;
  #keptWeight = 0;

  constructor(
    compare: (header: Header, rows: ObjectRow[]) => Promise<Comparison>,
    refuse: (error: SheetError) => void,
  ) {
    this.#compare = compare;
    this.#refuse = refuse;
  }

  async take({ rows, ...about }: Table): Promise<void> {
    let table: ComparedTable | undefined;
    let batch: ObjectRow[] = [];
    let weight = 0;
    const flush = async (): Promise<void> => {
      if (table && batch.length) this.#keep(table, await this.#compare(table.header, batch));
      [batch, weight] = [[], 0];
    };
    for await (const row of rows) {
      // A later header starts a table of its own, as where two exports were pasted below each other.
      const isHeader = !table || row.cells.some(([column, cell]) => column === table?.header.id && isIdHeader(cell));
      const header = isHeader ? readHeader(row) : undefined;
      if (header) {
        await flush();
        table = { ...about, header, clues: noClues(), rows: [] };
        if (this.tables.push(table) > MAX_HEADER_ROWS)
          throw tooLarge(`A sheet may have at most ${formatCount(MAX_HEADER_ROWS)} header rows.`);
      }
      const wanted = table && !isHeader && this.#objectRow(table, row);
      if (!wanted) continue;
      batch.push(wanted);
      for (const [, cell] of wanted.cells) weight += weightOf(cell);
      if (batch.length >= ROWS_AT_ONCE || weight > CHARACTERS_AT_ONCE) await flush();
    }
    await flush();
  }

  #objectRow(table: ComparedTable, { number, cells }: Row): ObjectRow | undefined {
    const { header, delimiter } = table;
    if (++this.rows > MOST_ROWS) throw tooLarge(`A sheet may have at most ${formatCount(MOST_ROWS)} rows.`);
    const [id, version] = [header.id, header.version].map((wanted) => {
      const cell = cells.find(([column]) => column === wanted)?.[1];
      return cell === undefined ? undefined : unguarded(textOf(cell).trim());
    });
    const values = cells.filter(([column]) => header.properties.has(column));
    const stray = delimiter && cells.find(([column]) => column >= header.width)?.[1];
    if (stray && id)
      this.#fault(
        table,
        number,
        '',
        `${quote(stray)} has no header. A value with ${quote(delimiter)} in it needs quotation marks.`,
      );
    else if (values.length && !id) this.#fault(table, number, 'GlobalId', 'The row has values, but no GlobalId.');
    else if (values.length && id) return { number, cells: values, id, version };
    return undefined;
  }

  #fault({ worksheet, header }: ComparedTable, row: number, about: 'GlobalId' | 'Version' | '', detail: string): void {
    this.#refuse({ ...(worksheet && { worksheet }), row, column: about && header.spelling[about], detail });
  }

  #keep(table: ComparedTable, { rows, clues, errors }: Comparison): void {
    for (const { row, about, detail } of errors) this.#fault(table, row, about, detail);
    addClues(table.clues, clues);
    table.rows.push(...rows);
    for (const { cell, existing } of rows.flatMap(({ differences }) => differences)) {
      this.#keptWeight += Math.max(weightOf(cell), JSON.stringify(existing?.property.value ?? '').length);
      if (++this.#differences > MOST_DIFFERENCES || this.#keptWeight > LIMITS.messageBytes) throw tooManyEdits();
    }
  }
}
