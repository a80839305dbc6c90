// The second stage of an import turns the cells that differ into edits.
import { sameValue } from '../../../core/edits/resolve.ts';
import type { EditValue, NewEdit } from '../../../core/schemas/edits.ts';
import type { SheetError } from '../../../core/schemas/sheets.ts';
import { familyOf } from '../../../core/standard/data-types.ts';
import type { Cell, Table } from '../table.ts';
import type { DecimalMark } from '../values/numbers.ts';
import { cellOf } from '../values/shapes.ts';
import { type Clues, type Difference, noteMark } from './compare.ts';
import type { Header, PropertyColumn } from './header.ts';
import { CellFault, type Decimals, type Expected, interpret } from './interpret.ts';
import { doubtAbout, errorIn } from './mangling.ts';
import { createNamer, expectationsOf, type Owner, typeOfCells } from './target.ts';

/** Some cells of such a row differ from its object as it was at the row's version. */
export interface ChangedRow extends Owner {
  row: number;
  object: string;
  objectName: string | null;
  version: string;
  differences: Difference[];
}

export interface ComparedTable extends Omit<Table, 'rows'> {
  header: Header;
  clues: Clues;
  rows: ChangedRow[];
}

type CellPlace = Pick<SheetError, 'worksheet' | 'row' | 'column'>;

export interface CellEdit {
  place: CellPlace;
  objectName: string | null;
  version: string;
  edit: Pick<NewEdit, 'object' | 'set' | 'name' | 'type'> & { value: EditValue };
}

interface Pending extends Difference {
  place: CellPlace;
  owner: ChangedRow;
  address: Pick<NewEdit, 'set' | 'name'>;
  ways: Expected[];
  stated?: string;
}

function pendingIn({ header, clues, rows, worksheet }: ComparedTable): Pending[] {
  const nameOf = createNamer();
  const all = rows.flatMap((owner) => owner.differences.map((difference) => ({ ...difference, owner })));
  const byColumn = Map.groupBy(all, ({ column }) => column);
  const guessed = new Map([...byColumn].map(([column, list]) => [column, typeOfCells(list.map(({ cell }) => cell))]));
  return all.map((difference) => {
    const { column, cell, existing, owner } = difference;
    const heading = header.properties.get(column) as PropertyColumn;
    const example = clues.examples.get(column);
    const address = existing ? { set: existing.set, name: existing.name } : nameOf(heading, example, owner);
    const guessedType = guessed.get(column) as string;
    const knowledge = { schema: owner.schema, address, existing: existing?.property, example, guessedType };
    const place = { ...(worksheet && { worksheet }), row: owner.row, column: heading.header };
    return { ...difference, place, address, ...expectationsOf(cell, knowledge) };
  });
}

/** A file with commas between its cells comes from a locale with decimal points, unless its numbers show otherwise. */
function markShown({ clues, delimiter }: ComparedTable, pending: Pending[]): DecimalMark | undefined {
  for (const { cell, ways } of pending) if (ways[0] && familyOf(ways[0].type) === 'number') noteMark(clues, cell);
  if (clues.marks.size) return clues.marks.size === 1 ? [...clues.marks][0] : undefined;
  return delimiter === ',' ? 'point' : undefined;
}

function firstReading(cell: Cell, [way, ...others]: Expected[], decimals: Decimals): [EditValue, Expected] {
  try {
    return [interpret(cell, way as Expected, decimals), way as Expected];
  } catch (fault) {
    if (!(fault instanceof CellFault) || fault.ambiguous || !others.length) throw fault;
    return firstReading(cell, others, decimals);
  }
}

function valueIn({ cell, existing, ways }: Pending, decimals: Decimals, inCodePage: boolean): EditValue {
  const error = errorIn(cell);
  if (error) throw new CellFault(error);
  const property = existing?.property;
  if (property?.readOnly) throw new CellFault(`A ${property.kind} property is read-only. Empty the cell.`);
  const was = property && cellOf(property);
  const [value, { type }] = firstReading(cell, ways, decimals);
  const mayBeMangled = type.backing === 'string' || (typeof was === 'string' && familyOf(type) !== 'text');
  const doubt = mayBeMangled && doubtAbout(cell, typeof was === 'string' ? was : undefined, inCodePage);
  if (doubt) throw new CellFault(doubt, { ambiguous: true });
  return value;
}

/** Returns the edits that a table asks for. Cells that are invalid go to `refuse`. */
export function settle(
  table: ComparedTable,
  named: DecimalMark | undefined,
  refuse: (error: SheetError) => void,
): CellEdit[] {
  const pending = pendingIn(table);
  const decimals = { named, shown: markShown(table, pending) };
  return pending.flatMap((one) => {
    const { place, address, stated, existing, owner } = one;
    try {
      const value = valueIn(one, decimals, table.inCodePage ?? false);
      if (existing && sameValue(value, existing.property.value)) return [];
      const edit = { object: owner.object, ...address, value, ...(stated && { type: stated }) };
      return { place, objectName: owner.objectName, version: owner.version, edit };
    } catch (fault) {
      if (!(fault instanceof CellFault)) throw fault;
      refuse({ ...place, detail: fault.detail, ...(fault.ambiguous && { ambiguous: true }) });
      return [];
    }
  });
}
