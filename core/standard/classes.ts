import type { IfcSchema } from '../schemas/revisions.ts';
import { TABLES } from './generated/classes.ts';
import type { ClassRow } from './rows.ts';

export interface IfcClass {
  /** The name is spelled as in the standard. */
  name: string;
  parent: IfcClass | null;
  abstract: boolean;
  /** The attributes come in STEP order, inherited ones included. */
  attributes: string[];
  predefinedTypes: string[];
}

const loaded = new Map<IfcSchema, Map<string, IfcClass>>();

/** Returns a schema's entities, by upper-case name. */
export function classesOf(schema: IfcSchema): ReadonlyMap<string, IfcClass> {
  const known = loaded.get(schema);
  if (known) return known;
  const rows = new Map((JSON.parse(TABLES[schema]) as ClassRow[]).map((row) => [row[0], row]));
  const classes = new Map<string, IfcClass>();
  const build = ([name, parentName, abstract, inherited, own, predefinedTypes]: ClassRow): IfcClass => {
    const built = classes.get(name.toUpperCase());
    if (built) return built;
    const parentRow = rows.get(parentName ?? '');
    const parent = parentRow ? build(parentRow) : null;
    const attributes = [...(parent?.attributes.slice(0, inherited) ?? []), ...own];
    const ifcClass = { name, parent, abstract, attributes, predefinedTypes };
    classes.set(name.toUpperCase(), ifcClass);
    return ifcClass;
  };
  for (const row of rows.values()) build(row);
  loaded.set(schema, classes);
  return classes;
}

export const classOf = (schema: IfcSchema, name: string): IfcClass | undefined =>
  classesOf(schema).get(name.toUpperCase());

/** Tells whether a class is `ancestor`, spelled as in the standard, or inherits from it. */
export function inherits(ifcClass: IfcClass | null | undefined, ancestor: string): boolean {
  for (let at = ifcClass; at; at = at.parent) if (at.name === ancestor) return true;
  return false;
}
