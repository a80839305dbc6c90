// These functions decide which property a cell sets, and which type of value that property takes.
import type { Property } from '../../../core/schemas/objects.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { type DataType, dataTypeOf, familyOf } from '../../../core/standard/data-types.ts';
import { kindOfTemplate, templateOf, templatesFor } from '../../../core/standard/templates.ts';
import type { SheetPropertyName } from '../layout.ts';
import type { Cell } from '../table.ts';
import { readBoolean } from '../values/booleans.ts';
import { parseRange } from '../values/compound.ts';
import { readNumber } from '../values/numbers.ts';
import type { ExampleProperty } from './compare.ts';
import { looseKeyOf, type PropertyColumn } from './header.ts';
import type { ExpectedType } from './interpret.ts';

const typeNamed = (name: string): DataType => dataTypeOf(name) as DataType;

/** A text with zeros or a plus in front, very many digits, or groups between plain spaces is a code, not a number. */
const isNumber = (cell: Cell): boolean =>
  typeof cell === 'number' ||
  (typeof cell === 'string' &&
    !/^\s*(0\d|\+|\d{16})|\d \d+\s*$/.test(cell) &&
    Object.keys(readNumber(cell)).length > 0);

const isBoolean = (cell: Cell): boolean =>
  typeof cell === 'boolean' || (typeof cell === 'string' && cell.trim().length > 1 && readBoolean(cell) !== undefined);

/** Guesses the type of a property that nothing else knows, from all the cells of its column. */
export const guessColumnType = (cells: Cell[]): string =>
  cells.every(isBoolean) ? 'IfcBoolean' : cells.every(isNumber) ? 'IfcReal' : 'IfcLabel';

export interface PropertyOwner {
  schema: IfcSchema;
  class: string;
  /** Lists the names of the object's property sets. */
  sets: string[];
}

/**
 * Returns a function that names a property that an object lacks: as other rows do, or as the standard does, or else by
 * splitting the header at a point.
 */
export function createPropertyNamer(): (
  column: PropertyColumn,
  example: ExampleProperty | undefined,
  owner: PropertyOwner,
) => SheetPropertyName {
  const standard = new Map<string, Map<string, SheetPropertyName>>();
  const standardFor = ({ schema, class: className }: PropertyOwner): Map<string, SheetPropertyName> => {
    const key = `${schema} ${className}`;
    if (!standard.has(key)) {
      const names = templatesFor(schema, className).flatMap(({ name: set, properties }) =>
        properties.map(({ name }) => [looseKeyOf(`${set}.${name}`), { set, name }] as const),
      );
      standard.set(key, new Map(names));
    }
    return standard.get(key) as Map<string, SheetPropertyName>;
  };
  return ({ header, readings }, example, owner) => {
    const known = example ?? standardFor(owner).get(looseKeyOf(header));
    if (known) return { set: known.set, name: known.name };
    const { set, name } =
      readings.findLast((reading) => owner.sets.includes(reading.set)) ?? (readings[0] as SheetPropertyName);
    return { set: owner.sets.includes(set) ? set : set.trim(), name: name.trim() };
  };
}

interface TargetContext {
  schema: IfcSchema;
  address: SheetPropertyName;
  existing: Property | undefined;
  example: ExampleProperty | undefined;
  /** This is the type that the column's cells look like. */
  guessedType: string;
}

/**
 * Returns the types that a cell may have, best first. `explicitType` is the one that the edit has to state, because
 * neither the model nor the standard gives one.
 */
export function expectedTypesOf(
  cell: Cell,
  context: TargetContext,
): { candidates: ExpectedType[]; explicitType?: string } {
  const { schema, address, existing, example } = context;
  const template = templateOf(schema, address.set, address.name);
  const [existingType, standardType] = [dataTypeOf(existing?.type), dataTypeOf(template?.type)];
  const known = [...new Set([existingType, standardType])].filter((type) => type !== undefined);
  const explicitType = known.length ? undefined : (dataTypeOf(example?.type)?.name ?? context.guessedType);
  // Where the file has another kind of value than the standard, a cell of either kind is taken. Anything is a text.
  const types = known.toSorted((a, b) => Number(familyOf(a) === 'text') - Number(familyOf(b) === 'text'));
  if (explicitType) types.push(typeNamed(explicitType));

  const isRange = familyOf(types[0] as DataType) === 'number' && parseRange(cell) !== undefined;
  const isList = example?.kind === 'list' || (example?.kind === 'enumerated' && String(cell).includes(';'));
  const newKind = isRange ? 'bounded' : template ? kindOfTemplate(address.set, template) : isList ? 'list' : 'single';
  const options = existing?.options ?? template?.options;
  return { candidates: types.map((type) => ({ type, kind: existing?.kind ?? newKind, options })), explicitType };
}
