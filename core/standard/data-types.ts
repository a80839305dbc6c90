import type { IfcSchema } from '../schemas/revisions.ts';
import { DATA_TYPES } from './generated/data-types.ts';
import type { Backing, DataTypeRow } from './rows.ts';

export interface DataType {
  /** The name is spelled as in the standard. */
  name: string;
  backing: Backing;
  schemas: IfcSchema[];
}

const byUpperName = new Map(
  (JSON.parse(DATA_TYPES) as DataTypeRow[]).map(([name, backing, schemas]) => [
    name.toUpperCase(),
    { name, backing, schemas },
  ]),
);

/** Finds a simple IFC data type, such as IfcLabel, by its name in any case. */
export const dataTypeOf = (name: string | null | undefined): DataType | undefined =>
  byUpperName.get(name?.toUpperCase() ?? '');

export type ValueFamily = 'number' | 'truth' | 'text';

/** Types of one family can stand in for each other: an IfcText where the template says IfcLabel. */
export function familyOf({ backing }: DataType): ValueFamily {
  if (backing === 'double' || backing === 'integer') return 'number';
  return backing === 'boolean' || backing === 'logical' ? 'truth' : 'text';
}
