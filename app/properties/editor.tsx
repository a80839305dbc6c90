import type { EditValue, Property } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { SegmentedControl } from '../ui/button.tsx';
import { DraftField } from '../ui/draft-field.tsx';
import { Checkbox, type Choices, Select } from '../ui/form.tsx';
import { unique } from '../ui/format.ts';
import { formatValue, isRange, parseScalar, type ScalarValue, valueKindOf } from './values.ts';

interface Props {
  label: string;
  /** The property's value is null where the selected objects differ. */
  property: Property;
  isMixed?: boolean;
  onChange(value: EditValue): void;
}

const EXAMPLES: Record<string, string> = { IfcDateTime: '2027-03-31T14:00:00', IfcDuration: 'P2Y6M' };

/** Formats a value and rounds a number, since measures from authoring tools carry more digits than anyone means. */
export const formatRounded = (value: unknown): string =>
  formatValue(
    typeof value === 'number' ? Number(Math.abs(value) >= 1 ? value.toFixed(3) : value.toPrecision(4)) : value,
  );

export function PropertyEditor(props: Props): ReactNode {
  const { kind, options } = props.property;
  const valueKind = valueKindOf(props.property);
  if (kind === 'enumerated' && options?.length) return <OptionsEditor {...props} options={options} />;
  if (kind === 'list' || kind === 'enumerated') return <ListEditor {...props} />;
  if (kind === 'bounded') return <RangeEditor {...props} />;
  return valueKind === 'boolean' || valueKind === 'logical' ? (
    <BooleanEditor {...props} />
  ) : (
    <ScalarEditor {...props} />
  );
}

function ScalarEditor({ label, property, isMixed, onChange }: Props): ReactNode {
  const valueKind = valueKindOf(property);
  const text = formatValue(property.value);
  const hasPicker =
    (valueKind === 'date' && /^(\d{4}-\d\d-\d\d)?$/.test(text)) || (valueKind === 'time' && /^[\d:]*$/.test(text));
  return (
    <DraftField
      label={label}
      text={text}
      unfocusedText={formatRounded(property.value)}
      type={hasPicker ? valueKind : 'text'}
      flow={hasPicker || valueKind === 'number' ? undefined : text.includes('\n') ? 'lines' : 'wrap'}
      inputMode={valueKind === 'number' ? 'decimal' : undefined}
      placeholder={isMixed ? 'Mixed' : (EXAMPLES[property.type ?? ''] ?? 'Not set')}
      onCommit={(typed) => onChange(parseScalar(typed, property))}
    />
  );
}

function BooleanEditor({ label, property, isMixed, onChange }: Props): ReactNode {
  const options: [ScalarValue, string][] = [
    [true, 'Yes'],
    [false, 'No'],
  ];
  if (valueKindOf(property) === 'logical') options.push(['UNKNOWN', '?']);
  return (
    <div className="grow row boolean-editor">
      <SegmentedControl
        label={label}
        options={options}
        value={property.value}
        onChange={(value) => value === property.value || onChange(value)}
      />
      {isMixed && <span className="hint">Mixed</span>}
    </div>
  );
}

function OptionsEditor({ label, property, isMixed, options, onChange }: Props & { options: ScalarValue[] }): ReactNode {
  const chosen = [property.value ?? []].flat() as ScalarValue[];
  const all = unique([...options, ...chosen]);
  if (chosen.length > 1)
    return (
      <fieldset className="grow multiple-choice" aria-label={label}>
        {all.map((option) => (
          <Checkbox
            key={String(option)}
            checked={chosen.includes(option)}
            onChange={({ target }) =>
              onChange(all.filter((other) => (other === option ? target.checked : chosen.includes(other))))
            }
          >
            {formatValue(option)}
          </Checkbox>
        ))}
      </fieldset>
    );
  const choices: Choices = all.map((option, i) => [String(i), formatValue(option)]);
  return (
    <Select
      className="inline grow"
      aria-label={label}
      options={[['-1', isMixed ? 'Mixed' : 'Not set'], ...choices]}
      value={all.indexOf(chosen[0] as ScalarValue)}
      onChange={({ target }) => onChange(target.value === '-1' ? null : [all[Number(target.value)] as ScalarValue])}
    />
  );
}

function ListEditor({ label, property, isMixed, onChange }: Props): ReactNode {
  const commit = (text: string): void => {
    const items = text.split('\n').flatMap((line) => parseScalar(line, property) ?? []);
    onChange(items.length ? items : null);
  };
  const text = [property.value ?? []].flat().map(formatValue).join('\n');
  return (
    <DraftField
      label={label}
      text={text}
      flow="lines"
      placeholder={isMixed ? 'Mixed' : 'One value on each line'}
      onCommit={commit}
    />
  );
}

function RangeEditor({ label, property, isMixed, onChange }: Props): ReactNode {
  const { lower, upper } = isRange(property.value) ? property.value : { lower: null, upper: null };
  const range = { lower, upper };
  return (['lower', 'upper'] as const).map((end) => (
    <DraftField
      key={end}
      label={`${label}, ${end} bound`}
      text={formatValue(range[end])}
      placeholder={isMixed ? 'Mixed' : end === 'lower' ? 'From' : 'To'}
      onCommit={(text) => onChange({ ...range, [end]: parseScalar(text, property) })}
    />
  ));
}
