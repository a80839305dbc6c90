import { invalid, type Problem, quote } from '../problem.ts';
import type { EditValue, NewEdit } from '../schemas/edits.ts';
import type { Property, PropertyKind } from '../schemas/objects.ts';
import type { IfcSchema } from '../schemas/revisions.ts';
import { type DataType, dataTypeOf, familyOf } from '../standard/data-types.ts';
import { mayBeRange, type PropertyRow } from '../standard/rows.ts';
import { kindOfTemplate, templateOf } from '../standard/templates.ts';
import { inferTypeAndKind, type Scalar, scalarsOf } from './infer.ts';
import { valueRuleOf } from './value-rules.ts';

type ProposedEdit = Pick<NewEdit, 'set' | 'name' | 'value' | 'type' | 'defaultType'>;

interface CheckedValue {
  type: string;
  kind: PropertyKind;
  value: EditValue;
}

interface CheckContext {
  schema: IfcSchema;
  /** This is the property as the object has it now, if it has it. */
  existing: Property | undefined;
  /** This is true if the object's set of this name holds quantities. */
  amongQuantities: boolean;
}

const QUANTITY_TYPES = [
  'IfcLengthMeasure',
  'IfcAreaMeasure',
  'IfcVolumeMeasure',
  'IfcCountMeasure',
  'IfcMassMeasure',
  'IfcTimeMeasure',
];

const invalidEdit = ({ set, name }: ProposedEdit, reason: string, code = 'invalid-value'): Problem =>
  invalid(code, `${set}.${name} ${reason}.`);

function chooseType(
  edit: ProposedEdit,
  values: Scalar[],
  template: PropertyRow | undefined,
  { schema, existing }: CheckContext,
): DataType {
  const standard = dataTypeOf(template?.type);
  if (edit.type !== undefined) {
    const given = dataTypeOf(edit.type);
    if (!given?.schemas.includes(schema))
      throw invalidEdit(edit, `cannot be ${quote(edit.type)}: ${schema} has no such data type`, 'invalid-type');
    if (standard && !template?.borrowed && given !== standard)
      throw invalidEdit(edit, `is an ${standard.name} in ${schema}, not an ${given.name}`, 'invalid-type');
    return given;
  }
  const existingType = dataTypeOf(existing?.type);
  // Where the file has the wrong kind of value, one of the right kind corrects it.
  const correctsType =
    existingType &&
    standard &&
    familyOf(existingType) !== familyOf(standard) &&
    values.length > 0 &&
    values.every(valueRuleOf(standard, schema).accepts);
  const known = (correctsType ? standard : existingType) ?? standard;
  if (known) return known;
  const fallback = dataTypeOf(edit.defaultType);
  const fits = fallback?.schemas.includes(schema) && values.every(valueRuleOf(fallback, schema).accepts);
  return (fits ? fallback : dataTypeOf(inferTypeAndKind(values).type)) as DataType;
}

function chooseKind(
  edit: ProposedEdit,
  type: DataType,
  template: PropertyRow | undefined,
  context: CheckContext,
): PropertyKind {
  if (context.existing) return context.existing.kind;
  if (context.amongQuantities) return 'quantity';
  const shape = inferTypeAndKind(edit.value ?? null).kind;
  if (!template?.type) return edit.set.startsWith('Qto_') && QUANTITY_TYPES.includes(type.name) ? 'quantity' : shape;
  return shape === 'bounded' && mayBeRange(edit.name, type.name) ? 'bounded' : kindOfTemplate(edit.set, template);
}

function coerceToKind(edit: ProposedEdit, value: EditValue, kind: PropertyKind): EditValue {
  if (value === null) {
    if (kind === 'quantity') throw invalidEdit(edit, 'is a quantity and cannot be unset; remove it instead');
    return null;
  }
  const isRange = typeof value === 'object' && !Array.isArray(value);
  if (kind === 'bounded') {
    if (!isRange) throw invalidEdit(edit, 'takes a range: {lower, upper}');
    // A file cannot tell a range without bounds from no value.
    if (value.lower === null && value.upper === null) return null;
    if (typeof value.lower === 'number' && typeof value.upper === 'number' && value.lower > value.upper)
      throw invalidEdit(edit, 'takes a range whose lower bound is not above its upper');
    return value;
  }
  if (kind === 'enumerated' && typeof value !== 'object') return [value];
  if (kind === 'enumerated' || kind === 'list') {
    if (!Array.isArray(value) || !value.length) throw invalidEdit(edit, 'takes a list of one or more values, or null');
    return value;
  }
  if (typeof value === 'object') throw invalidEdit(edit, `takes one value, not ${isRange ? 'a range' : 'a list'}`);
  return value;
}

/** Settles the type and kind of an edit's value, or throws the problem that says what the property takes. */
export function checkValue(edit: ProposedEdit, context: CheckContext): CheckedValue {
  const { schema, existing } = context;
  if (edit.value === undefined) throw invalidEdit(edit, 'needs a value, or remove: true');
  if (existing?.readOnly) throw invalidEdit(edit, `is a ${existing.kind} property, which is read-only`, 'read-only');
  const template = templateOf(schema, edit.set, edit.name);
  const values = scalarsOf(edit.value);
  const type = chooseType(edit, values, template, context);
  const kind = chooseKind(edit, type, template, context);
  const value = coerceToKind(edit, edit.value, kind);

  const rule = valueRuleOf(type, schema);
  const invalidValue = values.find((scalar) => !rule.accepts(scalar));
  if (invalidValue !== undefined)
    throw invalidEdit(edit, `takes ${rule.description} (${type.name}), not ${quote(invalidValue)}`);

  const options: Scalar[] | undefined =
    existing?.options ?? (existing && template?.borrowed ? undefined : template?.options);
  const unlisted = options && values.find((scalar) => !options.includes(scalar));
  if (options && unlisted !== undefined)
    throw invalidEdit(edit, `takes one of ${options.join(', ')}, not ${quote(unlisted)}`);

  if (kind === 'quantity') {
    if (!QUANTITY_TYPES.includes(type.name) && type.name !== existing?.type)
      throw invalidEdit(
        edit,
        `is in a quantity set, so its type must be one of ${QUANTITY_TYPES.join(', ')}`,
        'invalid-type',
      );
    if (Number(value) < 0) throw invalidEdit(edit, 'is a quantity and cannot be negative');
  }
  return { type: type.name, kind, value };
}
