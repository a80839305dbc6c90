// The first stage of an import finds the cells that differ from the model. They are interpreted once all are known.
import { propertyIn } from '../../../core/edits/overlay.ts';
import type { ModelObject, Property } from '../../../core/schemas/objects.ts';
import type { PropertyName } from '../layout.ts';
import type { Cell, Row } from '../table.ts';
import { type DecimalMark, markShownBy, readNumber } from '../values/numbers.ts';
import { type Header, locatorFor } from './header.ts';
import { isUnchanged } from './unchanged.ts';

/** Describes a property as one object has it, so that the column's other rows can take its name and type. */
export type Example = PropertyName & Pick<Property, 'type' | 'kind'>;

export interface Difference {
  column: number;
  cell: Cell;
  /** The existing property is absent if the object lacks it. */
  existing?: PropertyName & { property: Property };
}

/** Collects what the rows tell about their table as a whole. */
export interface Clues {
  marks: Set<DecimalMark>;
  /** The examples are keyed by column. */
  examples: Map<number, Example>;
}

export const noClues = (): Clues => ({ marks: new Set(), examples: new Map() });

export function addClues(clues: Clues, more: Clues): void {
  for (const mark of more.marks) clues.marks.add(mark);
  for (const [column, example] of more.examples) if (!clues.examples.has(column)) clues.examples.set(column, example);
}

export function noteMark(clues: Clues, cell: Cell): void {
  const mark = typeof cell === 'string' && markShownBy(readNumber(cell));
  if (mark) clues.marks.add(mark);
}

export function differencesIn({ cells }: Row, object: ModelObject, header: Header, clues: Clues): Difference[] {
  const locate = locatorFor(object.sets);
  const differences: Difference[] = [];
  for (const [column, cell] of cells) {
    const heading = header.properties.get(column);
    if (!heading) continue;
    const found = locate(heading);
    const property = found && propertyIn(object.sets, found.set, found.name);
    if (!found || !property) {
      differences.push({ column, cell });
      continue;
    }
    if (property.type && !clues.examples.has(column))
      clues.examples.set(column, { ...found, type: property.type, kind: property.kind });
    if (!isUnchanged(cell, property)) differences.push({ column, cell, existing: { ...found, property } });
    else if (typeof property.value === 'number' && typeof cell === 'string' && !Number.isInteger(property.value))
      clues.marks.add(cell.includes(',') && markShownBy(readNumber(cell)) !== 'point' ? 'comma' : 'point');
  }
  return differences;
}
