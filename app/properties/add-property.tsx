import type { EditValue, ModelObject, Property, SetTemplate } from '@storeyboard/sdk';
import { type ReactNode, useState } from 'react';
import { SegmentedControl } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { type Choices, Field, SelectField } from '../ui/form.tsx';
import { pluralise } from '../ui/format.ts';
import { useOpenModel } from '../workspace/context.ts';
import { readValue, ValueField } from './value-field.tsx';
import { propertyOf } from './values.ts';

interface Props {
  objects: ModelObject[];
  templates: SetTemplate[];
  onClose(): void;
}

const DEFAULT_TYPE = 'IfcLabel';
const CUSTOM_TYPES: Choices = [
  [DEFAULT_TYPE, 'Text'],
  ['IfcText', 'Long text'],
  ['IfcBoolean', 'Yes or no'],
  ['IfcReal', 'Number'],
  ['IfcInteger', 'Whole number'],
  ['IfcLengthMeasure', 'Length'],
  ['IfcAreaMeasure', 'Area'],
  ['IfcVolumeMeasure', 'Volume'],
];

const choicesOf = (named: { name: string }[]): Choices => named.map(({ name }) => [name, name]);

export function AddPropertyDialog({ objects, templates, onClose }: Props): ReactNode {
  const { review } = useOpenModel();
  const missing = templates
    .map(({ name: set, properties }) => ({
      name: set,
      properties: properties.filter(({ name }) => objects.some((object) => !propertyOf(object, set, name))),
    }))
    .filter(({ properties }) => properties.length);
  const [isStandard, setIsStandard] = useState(missing.length > 0);
  const [chosen, setChosen] = useState({
    set: missing.find(({ name }) => name.endsWith('Common'))?.name,
    name: '',
    type: DEFAULT_TYPE,
  });
  const set = missing.find(({ name }) => name === chosen.set) ?? missing[0];
  const template = isStandard
    ? (set?.properties.find(({ name }) => name === chosen.name) ?? set?.properties[0])
    : undefined;
  const valueType: Pick<Property, 'type' | 'unit' | 'options'> = template ?? {
    type: chosen.type,
    unit: review.revision()?.units[chosen.type],
  };

  const add = (text: (name: string) => string): void => {
    const value: EditValue = readValue(text('value'), valueType);
    const lacking = objects.filter((object) => !propertyOf(object, text('set'), text('name')));
    if (!lacking.length) throw new Error('This property is there already. Change its value in the panel.');
    review.change(
      lacking.map(({ id }) => ({
        object: id,
        set: text('set'),
        name: text('name'),
        value,
        // Only a type that the user picked may be refused for not being the standard's.
        [template || chosen.type === DEFAULT_TYPE ? 'defaultType' : 'type']: valueType.type ?? undefined,
      })),
    );
  };
  const choose = (field: keyof typeof chosen) => (event: { target: { value: string } }) =>
    setChosen({ ...chosen, [field]: event.target.value });
  return (
    <FormDialog
      title={`Add a property${objects.length > 1 ? ` to ${pluralise(objects.length, 'object')}` : ''}`}
      action="Add"
      onSubmit={add}
      onClose={onClose}
    >
      {set && (
        <SegmentedControl
          label="Kind of property"
          options={[
            [true, 'From the IFC standard'],
            [false, 'Your own'],
          ]}
          value={isStandard}
          onChange={setIsStandard}
        />
      )}
      {set && template ? (
        <>
          <SelectField label="Set" name="set" options={choicesOf(missing)} value={set.name} onChange={choose('set')} />
          <SelectField
            label="Property"
            name="name"
            options={choicesOf(set.properties)}
            value={template.name}
            onChange={choose('name')}
            hint={template.type}
          />
        </>
      ) : (
        <>
          <Field
            label="Set"
            name="set"
            required
            pattern=".*\S.*"
            hint="Names that start with Pset_ belong to the standard."
          />
          <Field label="Property" name="name" required pattern=".*\S.*" />
          <SelectField label="Type" options={CUSTOM_TYPES} value={chosen.type} onChange={choose('type')} />
        </>
      )}
      <ValueField key={`${template?.name} ${valueType.type}`} label="Value" valueType={valueType} />
    </FormDialog>
  );
}
