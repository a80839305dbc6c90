// These functions decide which property a cell sets, and which type of value that property takes.
import type { Property } from '../../../core/schemas/objects.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { type DataType, dataTypeOf, familyOf } from '../../../core/standard/data-types.ts';
import { kindOfTemplate, templateOf, templatesFor } from '../../../core/standard/templates.ts';
import type { PropertyName } from '../layout.ts';
import type { Cell } from '../table.ts';
import { readNumber } from '../values/numbers.ts';
import { boundsIn } from '../values/shapes.ts';
import { readTruth } from '../values/truths.ts';
import type { Example } from './compare.ts';
import { looseKeyOf, type PropertyColumn } from './header.ts';
import type { Expected } from './interpret.ts';

const typeNamed = (name: string): DataType => dataTypeOf(name) as DataType;

/**
 * A text is a code and no number if it has zeros or a plus in front, very many digits, or groups between plain spaces.
 */
const isNumber = (cell: Cell): boolean =>
  typeof cell === 'number' ||
  (typeof cell === 'string' &&
    !/^\s*(0\d|\+|\d{16})|\d \d+\s*$/.test(cell) &&
    Object.keys(readNumber(cell)).length > 0);

const isTruth = (cell: Cell): boolean =>
  typeof cell === 'boolean' || (typeof cell === 'string' && cell.trim().length > 1 && readTruth(cell) !== undefined);

/** Guesses the type of a property that nothing else knows, from all the cells of its column. */
export const typeOfCells = (cells: Cell[]): string =>
  cells.every(isTruth) ? 'IfcBoolean' : cells.every(isNumber) ? 'IfcReal' : 'IfcLabel';

export interface Owner {
  schema: IfcSchema;
  class: string;
  /** Lists the names of the object's property sets. */
  sets: string[];
}

/**
 * Names the properties that objects lack: as other rows do, or as the standard does, or else by splitting the header at
 * a point.
 */
export function createNamer(): (column: PropertyColumn, example: Example | undefined, owner: Owner) => PropertyName {
  const standard = new Map<string, Map<string, PropertyName>>();
  const standardFor = ({ schema, class: className }: Owner): Map<string, PropertyName> => {
    const key = `${schema} ${className}`;
    if (!standard.has(key)) {
      const names = templatesFor(schema, className).flatMap(({ name: set, properties }) =>
        properties.map(({ name }) => [looseKeyOf(`${set}.${name}`), { set, name }] as const),
      );
      standard.set(key, new Map(names));
    }
    return standard.get(key) as Map<string, PropertyName>;
  };
  return ({ header, readings }, example, owner) => {
    const known = example ?? standardFor(owner).get(looseKeyOf(header));
    if (known) return { set: known.set, name: known.name };
    const { set, name } =
      readings.findLast((reading) => owner.sets.includes(reading.set)) ?? (readings[0] as PropertyName);
    return { set: owner.sets.includes(set) ? set : set.trim(), name: name.trim() };
  };
}

interface Knowledge {
  schema: IfcSchema;
  address: PropertyName;
  existing: Property | undefined;
  example: Example | undefined;
  /** This is the type that the column's cells look like. */
  guessedType: string;
}

/**
 * Returns the ways to read a cell, best first, and the type that the edit has to state if it could not be known
 * otherwise.
 */
export function expectationsOf(cell: Cell, knowledge: Knowledge): { ways: Expected[]; stated?: string } {
  const { schema, address, existing, example } = knowledge;
  const template = templateOf(schema, address.set, address.name);
  const [kept, standard] = [dataTypeOf(existing?.type), dataTypeOf(template?.type)];
  const known = [...new Set([kept, standard])].filter((type) => type !== undefined);
  const stated = known.length ? undefined : (dataTypeOf(example?.type)?.name ?? knowledge.guessedType);
  // Where the file has another kind of value than the standard, a cell of either kind is taken. Anything is a text.
  const types = known.toSorted((a, b) => Number(familyOf(a) === 'text') - Number(familyOf(b) === 'text'));
  if (stated) types.push(typeNamed(stated));

  const isRange = familyOf(types[0] as DataType) === 'number' && boundsIn(cell) !== undefined;
  const isList = example?.kind === 'list' || (example?.kind === 'enumerated' && String(cell).includes(';'));
  const newKind = isRange ? 'bounded' : template ? kindOfTemplate(address.set, template) : isList ? 'list' : 'single';
  const options = existing?.options ?? template?.options;
  return { ways: types.map((type) => ({ type, kind: existing?.kind ?? newKind, options })), stated };
}
