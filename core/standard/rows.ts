// These are the shapes of the tables that the build generates.
import type { IfcSchema } from '../schemas/revisions.ts';

/** The values of an IFC data type are stored as one of these primitives. */
export type Backing =
  'double' | 'integer' | 'string' | 'boolean' | 'logical' | 'date' | 'dateTime' | 'time' | 'duration';

export type DataTypeRow = [name: string, backing: Backing, schemas: IfcSchema[]];

export type ClassRow = [
  name: string,
  parent: string | null,
  abstract: boolean,
  inheritedAttributes: number,
  ownAttributes: string[],
  predefinedTypes: string[],
];

export interface PropertyRow {
  name: string;
  type: string | null;
  options?: string[];
  /**
   * A borrowed property is known only from a later schema. Its type is a default for a new property, but not a rule of
   * this schema.
   */
  borrowed?: true;
}

export interface SetRow {
  name: string;
  appliesTo: string[];
  properties: PropertyRow[];
}

/** The tables do not mark bounded properties. The standard's are named as ranges or rate a service. */
export const mayBeRange = (name: string, type: string): boolean =>
  name.includes('Range') || /Electric|Frequency|Temperature|Pressure|FlowRate|Power|Velocity/.test(type);
