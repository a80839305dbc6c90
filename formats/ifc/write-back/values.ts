import type { Scalar } from '../../../core/edits/infer.ts';
import type { Edit, EditValue } from '../../../core/schemas/edits.ts';
import type { Property } from '../../../core/schemas/objects.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { classOf } from '../../../core/standard/classes.ts';
import { dataTypeOf } from '../../../core/standard/data-types.ts';
import { QUANTITY_TYPES, QUANTITY_VALUE } from '../objects/properties.ts';
import { encodeList, encodeReal, UNSET } from '../step/encode.ts';
import { encodeString } from '../step/strings.ts';
import type { Attributes } from './draft.ts';

export type PendingEdit = Pick<Edit, 'object' | 'set' | 'name' | 'value' | 'type' | 'kind' | 'remove'>;

/** Describes the record that holds a value: its class, and the attributes that the value settles. */
export interface Shape {
  className: string;
  attributes: Attributes;
}

/** These types serve for an edit that was made on a revision in another schema, whose type this schema lacks. */
const STAND_INS: Record<string, string> = { number: 'IfcReal', boolean: 'IfcBoolean', string: 'IfcText' };

function encodeScalar(value: Scalar, type: string, schema: IfcSchema): string {
  const backing = dataTypeOf(type)?.backing;
  if (typeof value === 'boolean') return value ? '.T.' : '.F.';
  if (typeof value === 'number') {
    const whole = backing === 'integer' || (type === 'IfcCountMeasure' && schema === 'IFC4X3');
    return whole && Number.isSafeInteger(value) ? String(value) : encodeReal(value);
  }
  if (backing === 'logical' && value === 'UNKNOWN') return '.U.';
  return type === 'IfcBinary' && /^[0-3][\dA-F]*$/.test(value) ? `"${value}"` : encodeString(value);
}

function encodeTyped(value: Scalar | null, given: string | undefined, schema: IfcSchema): string {
  if (value === null) return UNSET;
  const known = dataTypeOf(given);
  const type = known?.schemas.includes(schema) ? known.name : (STAND_INS[typeof value] as string);
  return `${type.toUpperCase()}(${encodeScalar(value, type, schema)})`;
}

/** Encodes an edit as a quantity. Returns undefined if it cannot be written as one. */
export function quantityShape({ kind, type, value }: PendingEdit, schema: IfcSchema): Shape | undefined {
  const [className = ''] = [...QUANTITY_TYPES].find(([, measure]) => measure === type) ?? [];
  const attribute = classOf(schema, className)?.attributes[QUANTITY_VALUE];
  if (kind !== 'quantity' || !attribute || typeof value !== 'number') return undefined;
  return { className, attributes: { [attribute]: encodeScalar(value, type as string, schema) } };
}

const isRange = (value: EditValue): value is { lower: Scalar | null; upper: Scalar | null } =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function propertyShape({ kind, type, value }: PendingEdit, schema: IfcSchema): Shape {
  const typed = (scalar: Scalar | null): string => encodeTyped(scalar, type, schema);
  // In IFC2X3 only a single value can be unset.
  const keepsKind = value !== null || schema !== 'IFC2X3';
  if (isRange(value) || (kind === 'bounded' && value === null && keepsKind)) {
    const attributes = { LowerBoundValue: typed(value?.lower ?? null), UpperBoundValue: typed(value?.upper ?? null) };
    return { className: 'IfcPropertyBoundedValue', attributes };
  }
  if (Array.isArray(value) || ((kind === 'enumerated' || kind === 'list') && keepsKind)) {
    const values = value === null ? UNSET : encodeList([value].flat().map(typed));
    return kind === 'enumerated'
      ? { className: 'IfcPropertyEnumeratedValue', attributes: { EnumerationValues: values } }
      : { className: 'IfcPropertyListValue', attributes: { ListValues: values } };
  }
  return { className: 'IfcPropertySingleValue', attributes: { NominalValue: typed(value) } };
}

/** Returns the changes that unset what belonged to the old value and does not fit the new one. */
export function leftBehind(was: Omit<Property, 'source'>, { type, value }: PendingEdit): Attributes {
  const retyped = value !== null && was.type !== null && was.type !== type;
  if (was.kind !== 'enumerated') return retyped ? { Unit: UNSET, SetPointValue: UNSET } : {};
  const stranger = was.options && [value ?? []].flat().some((choice) => !was.options?.includes(choice as Scalar));
  return retyped || stranger ? { EnumerationReference: UNSET } : {};
}
