import type { PropertyTemplate, SetTemplate } from '../schemas/objects.ts';
import type { IfcSchema } from '../schemas/revisions.ts';
import { classOf, inherits } from './classes.ts';
import { TABLES } from './generated/sets.ts';
import type { PropertyRow, SetRow } from './rows.ts';

const loaded = new Map<IfcSchema, Map<string, SetRow>>();

function setsOf(schema: IfcSchema): Map<string, SetRow> {
  const sets = loaded.get(schema) ?? new Map((JSON.parse(TABLES[schema]) as SetRow[]).map((set) => [set.name, set]));
  loaded.set(schema, sets);
  return sets;
}

export const isStandardSet = (schema: IfcSchema, set: string): boolean => setsOf(schema).has(set);

export const templateOf = (schema: IfcSchema, set: string, name: string): PropertyRow | undefined =>
  setsOf(schema)
    .get(set)
    ?.properties.find((property) => property.name === name);

export function kindOfTemplate(set: string, { options }: PropertyRow): PropertyTemplate['kind'] {
  if (options) return 'enumerated';
  return set.startsWith('Qto_') ? 'quantity' : 'single';
}

/** Returns the standard sets for a class. A type object also takes those of its occurrences, except quantities. */
export function templatesFor(schema: IfcSchema, className: string): SetTemplate[] {
  const own = classOf(schema, className);
  const isType = inherits(own, 'IfcTypeObject');
  const occurrence = isType ? classOf(schema, className.replace(/(Type|Style)$/, '')) : undefined;
  return [...setsOf(schema).values()]
    .filter(({ name }) => !(isType && name.startsWith('Qto_')))
    .filter(({ appliesTo }) => appliesTo.some((name) => inherits(own, name) || inherits(occurrence, name)))
    .map(({ name: set, properties }) => ({
      name: set,
      properties: properties.filter((row) => !row.borrowed).map((row) => ({ ...row, kind: kindOfTemplate(set, row) })),
    }));
}
