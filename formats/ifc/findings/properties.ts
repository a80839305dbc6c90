import { propertyIn } from '../../../core/edits/overlay.ts';
import { quote } from '../../../core/problem.ts';
import type { Finding, ModelObject, Property } from '../../../core/schemas/objects.ts';
import type { IfcSchema } from '../../../core/schemas/revisions.ts';
import { dataTypeOf, familyOf, type ValueFamily } from '../../../core/standard/data-types.ts';
import { isStandardSet, templateOf } from '../../../core/standard/templates.ts';
import { formatObjectName } from './object-name.ts';

/** An edit can fix or cause the findings with these codes. */
export const PROPERTY_FINDING_CODES = ['wrong-value-type', 'sprinkler-automatic-without-protection'];

const FAMILIES: Record<string, ValueFamily> = { number: 'number', boolean: 'truth', string: 'text' };

function valueFamilyOf({ type, value, readOnly }: Property): ValueFamily | undefined {
  if (value === null || readOnly) return undefined;
  const dataType = dataTypeOf(type);
  if (dataType && typeof value === 'object') return familyOf(dataType);
  return value === 'UNKNOWN' && dataType ? familyOf(dataType) : FAMILIES[typeof value];
}

/** Lists the findings about the standard sets of an object, as they are shown. */
export function propertyFindings(
  schema: IfcSchema,
  object: Pick<ModelObject, 'id' | 'class' | 'name' | 'sets'>,
): Finding[] {
  const findings: Finding[] = [];
  const add = (code: string, what: string): void => {
    findings.push({ code, object: object.id, detail: `${formatObjectName(object.class, object.name)}: ${what}` });
  };
  for (const [set, properties] of Object.entries(object.sets)) {
    if (!isStandardSet(schema, set)) continue;
    for (const [name, property] of Object.entries(properties)) {
      const template = templateOf(schema, set, name);
      const expected = template?.borrowed ? undefined : dataTypeOf(template?.type);
      const actual = expected && valueFamilyOf(property);
      if (actual && actual !== familyOf(expected))
        add(
          'wrong-value-type',
          `${set}.${name} holds ${quote(property.value)}, but the standard has an ${expected.name} there.`,
        );
    }
    const isTrue = (name: string): boolean => propertyIn(object.sets, set, name)?.value === true;
    if (isTrue('SprinklerProtectionAutomatic') && !isTrue('SprinklerProtection'))
      add(
        'sprinkler-automatic-without-protection',
        `${set}.SprinklerProtectionAutomatic is true, but SprinklerProtection is not.`,
      );
  }
  return findings;
}
