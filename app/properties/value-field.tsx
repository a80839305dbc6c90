import type { Property } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { Field, SelectField } from '../ui/form.tsx';
import { formatValue, parseScalar, type ScalarValue, valueKindOf } from './values.ts';

type ValueType = Pick<Property, 'type' | 'unit' | 'options'> & Partial<Pick<Property, 'value'>>;

const BOOLEAN_OPTIONS: Record<string, string[]> = { boolean: ['Yes', 'No'], logical: ['Yes', 'No', 'Unknown'] };

export const readValue = (text: string, valueType: ValueType): ScalarValue | null =>
  parseScalar(text, { value: null, ...valueType });

/** Renders a form field named `value` that suits a property's type. */
export function ValueField({ label, valueType }: { label: string; valueType: ValueType }): ReactNode {
  const valueKind = valueKindOf({ value: null, ...valueType });
  const options = valueType.options?.map(formatValue) ?? BOOLEAN_OPTIONS[valueKind];
  const field = {
    label: valueType.unit ? `${label} (${valueType.unit})` : label,
    name: 'value',
    defaultValue: formatValue(valueType.value) || undefined,
  };
  if (options) return <SelectField {...field} options={options.map((option) => [option, option])} />;
  return (
    <Field
      {...field}
      type={valueKind === 'date' || valueKind === 'time' ? valueKind : 'text'}
      inputMode={valueKind === 'number' ? 'decimal' : undefined}
    />
  );
}
