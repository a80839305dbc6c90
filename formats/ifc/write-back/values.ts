import type { Scalar } from '../../../core/edits/infer.ts';
import type { Edit, EditValue } from '../../../core/schemas/edits.ts';
import type { Property } from '../../../core/schemas/objects.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { classOf } from '../../../core/standard/classes.ts';
import { dataTypeOf } from '../../../core/standard/data-types.ts';
import { QUANTITY_TYPES, QUANTITY_VALUE_INDEX } from '../objects/properties.ts';
import { encodeList, encodeReal, UNSET } from '../step/encode.ts';
import { encodeString } from '../step/strings.ts';
import type { EncodedAttributes } from './draft.ts';

export type PendingEdit = Pick<Edit, 'object' | 'set' | 'name' | 'value' | 'type' | 'kind' | 'remove'>;

/** Describes the record that holds a value: its class, and the attributes that the value settles. */
export interface EncodedProperty {
  className: string;
  attributes: EncodedAttributes;
}

/** These types serve for an edit that was made on a revision in another schema, whose type this schema lacks. */
const FALLBACK_TYPES: Record<string, string> = { number: 'IfcReal', boolean: 'IfcBoolean', string: 'IfcText' };

function encodeScalar(value: Scalar, type: string, schema: IfcSchema): string {
  const backing = dataTypeOf(type)?.backing;
  if (typeof value === 'boolean') return value ? '.T.' : '.F.';
  if (typeof value === 'number') {
    const isInteger = backing === 'integer' || (type === 'IfcCountMeasure' && schema === 'IFC4X3');
    return isInteger && Number.isSafeInteger(value) ? String(value) : encodeReal(value);
  }
  if (backing === 'logical' && value === 'UNKNOWN') return '.U.';
  return type === 'IfcBinary' && /^[0-3][\dA-F]*$/.test(value) ? `"${value}"` : encodeString(value);
}

function encodeTyped(value: Scalar | null, given: string | undefined, schema: IfcSchema): string {
  if (value === null) return UNSET;
  const known = dataTypeOf(given);
  const type = known?.schemas.includes(schema) ? known.name : (FALLBACK_TYPES[typeof value] as string);
  return `${type.toUpperCase()}(${encodeScalar(value, type, schema)})`;
}

/** Encodes an edit as a quantity. Returns undefined if it cannot be written as one. */
export function encodeQuantity({ kind, type, value }: PendingEdit, schema: IfcSchema): EncodedProperty | undefined {
  const [className = ''] = [...QUANTITY_TYPES].find(([, measure]) => measure === type) ?? [];
  const attribute = classOf(schema, className)?.attributes[QUANTITY_VALUE_INDEX];
  if (kind !== 'quantity' || !attribute || typeof value !== 'number') return undefined;
  return { className, attributes: { [attribute]: encodeScalar(value, type as string, schema) } };
}

const isRange = (value: EditValue): value is { lower: Scalar | null; upper: Scalar | null } =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function encodeProperty({ kind, type, value }: PendingEdit, schema: IfcSchema): EncodedProperty {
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
export function unsetStaleAttributes(
  previous: Omit<Property, 'source'>,
  { type, value }: PendingEdit,
): EncodedAttributes {
  const retyped = value !== null && previous.type !== null && previous.type !== type;
  if (previous.kind !== 'enumerated') return retyped ? { Unit: UNSET, SetPointValue: UNSET } : {};
  const isOutsideOptions =
    previous.options && [value ?? []].flat().some((choice) => !previous.options?.includes(choice as Scalar));
  return retyped || isOutsideOptions ? { EnumerationReference: UNSET } : {};
}
