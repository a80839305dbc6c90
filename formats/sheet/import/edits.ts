// The second stage of an import turns the cells that differ into edits.
import { sameValue } from '../../../core/edits/resolve.ts';
import type { EditValue, NewEdit } from '../../../core/schemas/edits.ts';
import type { SheetError } from '../../../core/schemas/sheets.ts';
import { familyOf } from '../../../core/standard/data-types.ts';
import type { Cell, SheetTable } from '../table.ts';
import { cellOf } from '../values/compound.ts';
import type { DecimalMark } from '../values/numbers.ts';
import { describeAutoConversion, describeErrorCell } from './auto-conversion.ts';
import { type CellDifference, noteDecimalMark, type TableHints } from './compare.ts';
import type { PropertyColumn, SheetHeader } from './header.ts';
import { type DecimalMarks, type ExpectedType, InvalidCell, interpretCell } from './interpret.ts';
import { createPropertyNamer, expectedTypesOf, guessColumnType, type PropertyOwner } from './target.ts';

/** A changed row has cells that differ from its object as it was at the row's version. */
export interface ChangedRow extends PropertyOwner {
  row: number;
  object: string;
  objectName: string | null;
  version: string;
  differences: CellDifference[];
}

export interface ComparedTable extends Omit<SheetTable, 'rows'> {
  header: SheetHeader;
  hints: TableHints;
  rows: ChangedRow[];
}

type CellPosition = Pick<SheetError, 'worksheet' | 'row' | 'column'>;

export interface CellEdit {
  place: CellPosition;
  objectName: string | null;
  version: string;
  edit: Pick<NewEdit, 'object' | 'set' | 'name' | 'type'> & { value: EditValue };
}

interface PendingCell extends CellDifference {
  place: CellPosition;
  owner: ChangedRow;
  address: Pick<NewEdit, 'set' | 'name'>;
  candidates: ExpectedType[];
  explicitType?: string;
}

function pendingCellsOf({ header, hints, rows, worksheet }: ComparedTable): PendingCell[] {
  const nameOf = createPropertyNamer();
  const all = rows.flatMap((owner) => owner.differences.map((difference) => ({ ...difference, owner })));
  const byColumn = Map.groupBy(all, ({ column }) => column);
  const guessed = new Map(
    [...byColumn].map(([column, list]) => [column, guessColumnType(list.map(({ cell }) => cell))]),
  );
  return all.map((difference) => {
    const { column, cell, existing, owner } = difference;
    const heading = header.properties.get(column) as PropertyColumn;
    const example = hints.examples.get(column);
    const address = existing ? { set: existing.set, name: existing.name } : nameOf(heading, example, owner);
    const guessedType = guessed.get(column) as string;
    const context = { schema: owner.schema, address, existing: existing?.property, example, guessedType };
    const place = { ...(worksheet && { worksheet }), row: owner.row, column: heading.header };
    return { ...difference, place, address, ...expectedTypesOf(cell, context) };
  });
}

/** A file with commas between its cells comes from a locale with decimal points, unless its numbers show otherwise. */
function inferDecimalMark({ hints, delimiter }: ComparedTable, pending: PendingCell[]): DecimalMark | undefined {
  for (const { cell, candidates } of pending)
    if (candidates[0] && familyOf(candidates[0].type) === 'number') noteDecimalMark(hints, cell);
  if (hints.marks.size) return hints.marks.size === 1 ? [...hints.marks][0] : undefined;
  return delimiter === ',' ? 'point' : undefined;
}

function interpretWithFirstFit(
  cell: Cell,
  [candidate, ...others]: ExpectedType[],
  decimals: DecimalMarks,
): [EditValue, ExpectedType] {
  try {
    return [interpretCell(cell, candidate as ExpectedType, decimals), candidate as ExpectedType];
  } catch (error) {
    if (!(error instanceof InvalidCell) || error.ambiguous || !others.length) throw error;
    return interpretWithFirstFit(cell, others, decimals);
  }
}

function valueOfCell(
  { cell, existing, candidates }: PendingCell,
  decimals: DecimalMarks,
  inCodePage: boolean,
): EditValue {
  const error = describeErrorCell(cell);
  if (error) throw new InvalidCell(error);
  const property = existing?.property;
  if (property?.readOnly) throw new InvalidCell(`A ${property.kind} property is read-only. Empty the cell.`);
  const original = property && cellOf(property);
  const [value, { type }] = interpretWithFirstFit(cell, candidates, decimals);
  const mayBeConverted = type.backing === 'string' || (typeof original === 'string' && familyOf(type) !== 'text');
  const conversion =
    mayBeConverted && describeAutoConversion(cell, typeof original === 'string' ? original : undefined, inCodePage);
  if (conversion) throw new InvalidCell(conversion, { ambiguous: true });
  return value;
}

/** Returns the edits that a table asks for. Cells that are invalid go to `refuse`. */
export function editsOfTable(
  table: ComparedTable,
  explicit: DecimalMark | undefined,
  refuse: (error: SheetError) => void,
): CellEdit[] {
  const pending = pendingCellsOf(table);
  const decimals = { explicit, inferred: inferDecimalMark(table, pending) };
  return pending.flatMap((pendingCell) => {
    const { place, address, explicitType, existing, owner } = pendingCell;
    try {
      const value = valueOfCell(pendingCell, decimals, table.inCodePage ?? false);
      if (existing && sameValue(value, existing.property.value)) return [];
      const edit = { object: owner.object, ...address, value, ...(explicitType && { type: explicitType }) };
      return { place, objectName: owner.objectName, version: owner.version, edit };
    } catch (error) {
      if (!(error instanceof InvalidCell)) throw error;
      refuse({ ...place, detail: error.detail, ...(error.ambiguous && { ambiguous: true }) });
      return [];
    }
  });
}
