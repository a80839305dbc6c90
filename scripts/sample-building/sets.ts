import { mm } from './shapes.ts';
import { integer, type StepFile, type StepToken, typedValue } from './step.ts';

type SetValue = string | number | boolean;

/** Values are keyed by set name, then by property name. Lengths are in metres. */
export type SetValues = Record<string, Record<string, SetValue | undefined>>;

function nominalValue(name: string, value: SetValue): StepToken {
  if (typeof value === 'boolean') return typedValue(name === 'AboveGround' ? 'IfcLogical' : 'IfcBoolean', value);
  if (typeof value === 'string') return typedValue(name === 'Reference' ? 'IfcIdentifier' : 'IfcLabel', value);
  if (name === 'ThermalTransmittance') return typedValue('IfcThermalTransmittanceMeasure', value);
  if (name === 'NumberOfStoreys') return typedValue('IfcInteger', integer(value));
  if (name.includes('Number')) return typedValue('IfcCountMeasure', value);
  return typedValue('IfcPositiveLengthMeasure', mm(value));
}

function quantity(file: StepFile, name: string, value: number): StepToken {
  const kind = /Area$|Volume$/.exec(name)?.[0];
  const amount = kind ? Number(value.toFixed(3)) : mm(value);
  return file.add(`IfcQuantity${kind ?? 'Length'}`, name, null, null, amount, null);
}

export function writeSets(file: StepFile, owner: string, sets: SetValues): StepToken[] {
  return Object.entries(sets).flatMap(([set, values]) => {
    const given = Object.entries(values).filter((entry): entry is [string, SetValue] => entry[1] !== undefined);
    if (!given.length) return [];
    if (set.startsWith('Qto_')) {
      const quantities = given.map(([name, value]) => quantity(file, name, Number(value)));
      return file.root('IfcElementQuantity', `${owner}/${set}`, set, null, quantities);
    }
    const properties = given.map(([name, value]) =>
      file.share('IfcPropertySingleValue', name, null, nominalValue(name, value), null),
    );
    return file.root('IfcPropertySet', `${owner}/${set}`, set, properties);
  });
}
