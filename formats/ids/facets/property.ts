import { inherits } from '../../../core/standard/classes.ts';
import { hasBound } from '../constraint.ts';
import { summarizeList } from '../describe.ts';
import type { Constraint, PropertyFacet } from '../ids.ts';
import type { IdsProperty } from '../properties.ts';
import { type FacetContext, type FacetResult, type FacetTest, formatValue, NOT_FOUND } from './facet-test.ts';

const CLASSES_WITH_PROPERTIES = ['IfcObjectDefinition', 'IfcMaterial', 'IfcMaterialDefinition', 'IfcProfileDef'];

const onlyOption = ({ options }: Constraint): string | undefined => (options?.length === 1 ? options[0] : undefined);

interface PropertyMatch {
  set: string;
  name: string;
  property: IdsProperty;
}

export function propertyTest(facet: PropertyFacet, { model, properties, compileConstraint }: FacetContext): FacetTest {
  const { dataType, value } = facet;
  const [isSet, isName, isValue] = [
    compileConstraint(facet.propertySet),
    compileConstraint(facet.baseName),
    value && compileConstraint(value),
  ];
  const [min, max] = [Boolean(value && hasBound(value, 'min')), Boolean(value && hasBound(value, 'max'))];
  const [set, name] = [onlyOption(facet.propertySet), onlyOption(facet.baseName)];
  const requested = set !== undefined && name !== undefined ? { set, name } : undefined;

  /** If a property has several values, any one may match, but all must lie within a range. */
  function fits({ property: { values, open } }: PropertyMatch): boolean {
    const typed = dataType ? values.filter(({ type }) => type === dataType) : values;
    if (!isValue || !typed.length) return typed.length > 0;
    if (!min && !max) return typed.some((actual) => isValue(actual.value, actual.isInteger));
    return (
      !(min && open?.min) && !(max && open?.max) && typed.every((actual) => isValue(actual.value, actual.isInteger))
    );
  }

  function describeMatch({ set, name, property: { values } }: PropertyMatch): string | null {
    if (!values.length) return null;
    const otherType = dataType && values.every(({ type }) => type !== dataType) && values[0]?.type;
    const summary = summarizeList(values.map((actual) => formatValue(actual.value)));
    return `${requested ? '' : `${set}.${name}: `}${summary}${otherType ? `, as ${otherType}` : ''}`;
  }

  /** Every set with a matching name must have the property, and every property with a matching name must fit. */
  function resultOf(matches: PropertyMatch[], everySetHasOne: boolean): FacetResult {
    const given = matches.filter(({ property }) => property.values.length);
    const mismatch = given.find((match) => !fits(match));
    const reported = mismatch ?? given[0] ?? (matches[0] as PropertyMatch);
    return {
      holds: everySetHasOne && !mismatch,
      contradicts: mismatch !== undefined,
      exists: dataType || isValue ? given.some(fits) : true,
      found: () => describeMatch(reported),
      property: { set: reported.set, name: reported.name },
    };
  }

  return {
    canMatchClass: (ifcClass) => CLASSES_WITH_PROPERTIES.some((className) => inherits(ifcClass, className)),
    evaluate(entity) {
      const matches: PropertyMatch[] = [];
      let everySetHasOne = true;
      for (const [set, members] of properties.setsOf(entity, isSet)) {
        model.cost.work += members.size / 20;
        let hasOne = false;
        for (const [name, property] of members) {
          if (!isName(name)) continue;
          matches.push({ set, name, property });
          hasOne ||= property.values.length > 0;
        }
        everySetHasOne &&= hasOne;
      }
      return matches.length ? resultOf(matches, everySetHasOne) : { ...NOT_FOUND, property: requested };
    },
  };
}
