import { formatBytes, formatCount, LIMITS } from '../../../core/limits.ts';
import { quote, tooLarge } from '../../../core/problem.ts';
import type { SheetError } from '../../../core/schemas/sheets.ts';
import { isIdHeader, type SheetRow, type SheetTable, textOf } from '../table.ts';
import { removeGuard } from '../values/formula-guard.ts';
import { emptyHints, mergeHints, type TableHints } from './compare.ts';
import type { ChangedRow, ComparedTable } from './edits.ts';
import { readHeader, type SheetHeader } from './header.ts';

const ROWS_PER_BATCH = 200;
const CHARACTERS_PER_BATCH = 2 << 20;
const CELL_OVERHEAD = 20;
/** Cells that differ are kept to the end. Some then prove to be no edit, so there is room for more than the limit. */
const MAX_DIFFERENCES = 2 * LIMITS.editsPerRequest;
const MAX_ROWS = 1_000_000;
const MAX_HEADER_ROWS = 500;

export interface ObjectRow extends SheetRow {
  id: string;
  version: string | undefined;
}

export interface RowComparison {
  rows: ChangedRow[];
  /** Holds what these rows tell about their table as a whole. */
  hints: TableHints;
  errors: { row: number; about: 'GlobalId' | 'Version'; detail: string }[];
}

export const tooManyEdits = (): Error =>
  tooLarge(
    `One sheet may make at most ${formatCount(LIMITS.editsPerRequest)} edits, ` +
      `of ${formatBytes(LIMITS.messageBytes)} together. Send it in several parts.`,
  );

const estimateSize = (cell: SheetRow['cells'][number][1]): number =>
  CELL_OVERHEAD + (typeof cell === 'string' ? cell.length : 0);

/** Walks through a file's tables, has their rows compared with the model a few at a time, and keeps what differs. */
export class SheetScanner {
  readonly tables: ComparedTable[] = [];
  rows = 0;
  readonly #compare: (header: SheetHeader, rows: ObjectRow[]) => Promise<RowComparison>;
  readonly #refuse: (error: SheetError) => void;
  #differences = 0;
  #keptSize = 0;

  constructor(
    compare: (header: SheetHeader, rows: ObjectRow[]) => Promise<RowComparison>,
    refuse: (error: SheetError) => void,
  ) {
    this.#compare = compare;
    this.#refuse = refuse;
  }

  async scanTable({ rows, ...source }: SheetTable): Promise<void> {
    let table: ComparedTable | undefined;
    let batch: ObjectRow[] = [];
    let batchSize = 0;
    const flush = async (): Promise<void> => {
      if (table && batch.length) this.#addComparison(table, await this.#compare(table.header, batch));
      [batch, batchSize] = [[], 0];
    };
    for await (const row of rows) {
      // A later header starts a table of its own, as where two exports were pasted below each other.
      const isHeader = !table || row.cells.some(([column, cell]) => column === table?.header.id && isIdHeader(cell));
      const header = isHeader ? readHeader(row) : undefined;
      if (header) {
        await flush();
        table = { ...source, header, hints: emptyHints(), rows: [] };
        if (this.tables.push(table) > MAX_HEADER_ROWS)
          throw tooLarge(`A sheet may have at most ${formatCount(MAX_HEADER_ROWS)} header rows.`);
      }
      const objectRow = table && !isHeader && this.#objectRow(table, row);
      if (!objectRow) continue;
      batch.push(objectRow);
      for (const [, cell] of objectRow.cells) batchSize += estimateSize(cell);
      if (batch.length >= ROWS_PER_BATCH || batchSize > CHARACTERS_PER_BATCH) await flush();
    }
    await flush();
  }

  #objectRow(table: ComparedTable, { number, cells }: SheetRow): ObjectRow | undefined {
    const { header, delimiter } = table;
    if (++this.rows > MAX_ROWS) throw tooLarge(`A sheet may have at most ${formatCount(MAX_ROWS)} rows.`);
    const [id, version] = [header.id, header.version].map((wanted) => {
      const cell = cells.find(([column]) => column === wanted)?.[1];
      return cell === undefined ? undefined : removeGuard(textOf(cell).trim());
    });
    const values = cells.filter(([column]) => header.properties.has(column));
    const stray = delimiter && cells.find(([column]) => column >= header.width)?.[1];
    if (stray && id)
      this.#refuseRow(
        table,
        number,
        '',
        `${quote(stray)} has no header. A value with ${quote(delimiter)} in it needs quotation marks.`,
      );
    else if (values.length && !id) this.#refuseRow(table, number, 'GlobalId', 'The row has values, but no GlobalId.');
    else if (values.length && id) return { number, cells: values, id, version };
    return undefined;
  }

  #refuseRow(
    { worksheet, header }: ComparedTable,
    row: number,
    about: 'GlobalId' | 'Version' | '',
    detail: string,
  ): void {
    this.#refuse({ ...(worksheet && { worksheet }), row, column: about && header.spelling[about], detail });
  }

  #addComparison(table: ComparedTable, { rows, hints, errors }: RowComparison): void {
    for (const { row, about, detail } of errors) this.#refuseRow(table, row, about, detail);
    mergeHints(table.hints, hints);
    table.rows.push(...rows);
    for (const { cell, existing } of rows.flatMap(({ differences }) => differences)) {
      this.#keptSize += Math.max(estimateSize(cell), JSON.stringify(existing?.property.value ?? '').length);
      if (++this.#differences > MAX_DIFFERENCES || this.#keptSize > LIMITS.messageBytes) throw tooManyEdits();
    }
  }
}
