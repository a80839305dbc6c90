// The first stage of an import finds the cells that differ from the model. They are interpreted once all are known.
import { propertyIn } from '../../../core/edits/overlay.ts';
import type { ModelObject, Property } from '../../../core/schemas/objects.ts';
import type { SheetPropertyName } from '../layout.ts';
import type { Cell, SheetRow } from '../table.ts';
import { type DecimalMark, impliedDecimalMark, readNumber } from '../values/numbers.ts';
import { createPropertyFinder, type SheetHeader } from './header.ts';
import { isUnchanged } from './unchanged.ts';

/** Describes a property as one object has it, so that the column's other rows can take its name and type. */
export type ExampleProperty = SheetPropertyName & Pick<Property, 'type' | 'kind'>;

export interface CellDifference {
  column: number;
  cell: Cell;
  /** The existing property is absent if the object lacks it. */
  existing?: SheetPropertyName & { property: Property };
}

/** Collects what the rows tell about their table as a whole. */
export interface TableHints {
  marks: Set<DecimalMark>;
  /** The examples are keyed by column. */
  examples: Map<number, ExampleProperty>;
}

export const emptyHints = (): TableHints => ({ marks: new Set(), examples: new Map() });

export function mergeHints(hints: TableHints, more: TableHints): void {
  for (const mark of more.marks) hints.marks.add(mark);
  for (const [column, example] of more.examples) if (!hints.examples.has(column)) hints.examples.set(column, example);
}

export function noteDecimalMark(hints: TableHints, cell: Cell): void {
  const mark = typeof cell === 'string' && impliedDecimalMark(readNumber(cell));
  if (mark) hints.marks.add(mark);
}

export function differencesIn(
  { cells }: SheetRow,
  object: ModelObject,
  header: SheetHeader,
  hints: TableHints,
): CellDifference[] {
  const findProperty = createPropertyFinder(object.sets);
  const differences: CellDifference[] = [];
  for (const [column, cell] of cells) {
    const heading = header.properties.get(column);
    if (!heading) continue;
    const found = findProperty(heading);
    const property = found && propertyIn(object.sets, found.set, found.name);
    if (!found || !property) {
      differences.push({ column, cell });
      continue;
    }
    if (property.type && !hints.examples.has(column))
      hints.examples.set(column, { ...found, type: property.type, kind: property.kind });
    if (!isUnchanged(cell, property)) differences.push({ column, cell, existing: { ...found, property } });
    else if (typeof property.value === 'number' && typeof cell === 'string' && !Number.isInteger(property.value))
      hints.marks.add(cell.includes(',') && impliedDecimalMark(readNumber(cell)) !== 'point' ? 'comma' : 'point');
  }
  return differences;
}
