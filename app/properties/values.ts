import type { EditRecord, EditValue, ModelObject, Property } from '@storeyboard/sdk';

export type ScalarValue = string | number | boolean;

type ValueKind = 'text' | 'number' | 'boolean' | 'logical' | 'date' | 'time';

const VALUE_KINDS: [RegExp, ValueKind][] = [
  [/^IfcBoolean$/i, 'boolean'],
  [/^IfcLogical$/i, 'logical'],
  [/^IfcDate$/i, 'date'],
  [/^IfcTime$/i, 'time'],
  [/^IfcDescriptiveMeasure$/i, 'text'],
  [/(Measure|^IfcReal|Integer|Number|^IfcTimeStamp|^IfcParameterValue)$/i, 'number'],
];

/** Reads only own keys, because names come from files and may be `constructor`. */
const getOwn = <Value>(record: Record<string, Value> | undefined, name: string): Value | undefined =>
  record && Object.hasOwn(record, name) ? record[name] : undefined;

export const propertyOf = ({ sets }: Pick<ModelObject, 'sets'>, set: string, name: string): Property | undefined =>
  getOwn(getOwn(sets, set), name);

export function valueKindOf({ type, value }: Pick<Property, 'type' | 'value'>): ValueKind {
  if (type) return VALUE_KINDS.find(([pattern]) => pattern.test(type))?.[1] ?? 'text';
  return typeof value === 'number' ? 'number' : typeof value === 'boolean' ? 'boolean' : 'text';
}

export const isRange = (value: unknown): value is { lower: ScalarValue | null; upper: ScalarValue | null } =>
  typeof value === 'object' && value !== null && 'lower' in value && 'upper' in value;

/** Formats any value on one line. Numbers lose their floating-point noise, and no digit that was meant. */
export function formatValue(value: unknown): string {
  if (value === null || value === undefined) return '';
  if (typeof value === 'boolean') return value ? 'Yes' : 'No';
  if (typeof value === 'number') return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
  if (Array.isArray(value)) return value.map(formatValue).join(', ');
  if (isRange(value)) return `${formatValue(value.lower) || '…'} – ${formatValue(value.upper) || '…'}`;
  if (typeof value !== 'object') return String(value);
  if ('class' in value && 'name' in value) return formatValue(value.name ?? value.class);
  if ('value' in value) return formatValue(value.value);
  return Object.entries(value)
    .map(([name, part]) => `${name}: ${formatValue(part)}`)
    .join('; ');
}

export function formatValueWithUnit(value: unknown, unit?: string): string {
  const text = formatValue(value);
  return text ? `${text} ${unit ?? ''}`.trim() : 'Not set';
}

export const formatEdit = ({ value, remove }: Pick<EditRecord, 'value' | 'remove'>, unit?: string): string =>
  remove ? 'Removed' : formatValueWithUnit(value, unit);

function parseNumber(text: string, type: string): number {
  const compact = text.replace(/\s/g, '').replace('−', '-');
  if (/^[+-]?[1-9]\d{0,2},\d{3}$/.test(compact))
    throw new Error(`Write ${compact.replace(',', '')} or ${compact.replace(',', '.')}: the comma could mean either.`);
  const number = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(compact)
    ? Number(compact.replace(',', '.'))
    : Number.NaN;
  if (!Number.isFinite(number)) throw new Error('Enter a number, without its unit.');
  if (/Integer/i.test(type) && !Number.isInteger(number)) throw new Error('Enter a whole number.');
  if (/^IfcPositive/i.test(type) && number <= 0) throw new Error('Enter a number above 0.');
  if (/^IfcNonNegative/i.test(type) && number < 0) throw new Error('Enter a number of at least 0.');
  return number;
}

/** Parses typed text as a value of the property's type. Blank text gives null, which unsets the property. */
export function parseScalar(text: string, property: Pick<Property, 'type' | 'value'>): ScalarValue | null {
  if (!text.trim()) return null;
  const valueKind = valueKindOf(property);
  if (valueKind === 'number') return parseNumber(text, property.type ?? '');
  if (valueKind === 'time' && text.length === 5) return `${text}:00`;
  if (valueKind !== 'boolean' && valueKind !== 'logical') return text;
  if (valueKind === 'logical' && /^\s*unknown\s*$/i.test(text)) return 'UNKNOWN';
  if (!/^\s*(yes|no|true|false)\s*$/i.test(text)) throw new Error('Enter Yes or No.');
  return /yes|true/i.test(text);
}

/** Files disagree on types, so a value that was entered for one object's property may have to be text for another's. */
export function convertToType(value: EditValue, type: string | null | undefined, enteredFor: Property): EditValue {
  const isSameKind =
    valueKindOf({ type: type ?? enteredFor.type, value: enteredFor.value }) === valueKindOf(enteredFor);
  return isSameKind || typeof value === 'object'
    ? value
    : parseScalar(formatValue(value), { type: type ?? null, value });
}
