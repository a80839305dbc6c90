import type { IfcSchema } from '../schemas/revisions.ts';
import { TABLES } from './generated/attribute-types.ts';

const loaded: Partial<Record<IfcSchema, Record<string, Record<string, string>>>> = {};

/** Returns the data type of an attribute that holds a measure or a count, or belongs to a predefined property set. */
export function attributeTypeOf(schema: IfcSchema, className: string, attribute: string): string | undefined {
  loaded[schema] ??= JSON.parse(TABLES[schema]);
  return loaded[schema]?.[className]?.[attribute];
}
