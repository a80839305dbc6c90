import { attributeTypeOf } from '../../../core/standard/attribute-types.ts';
import type { IfcClass } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import { isEnum, isRef, isTyped, type StepValue, scalarOf, unwrap } from '../../ifc/step/values.ts';
import type { IdsValue } from '../checked-model.ts';
import { summarizeList } from '../describe.ts';
import type { AttributeFacet } from '../ids.ts';
import { type FacetContext, type FacetTest, formatValue, foundResult, NOT_FOUND } from './facet-test.ts';

const isUnset = (value: StepValue): boolean => value === null || (isEnum(value) && value.enum === 'U');
const isEmpty = (value: StepValue): boolean => value === '' || (Array.isArray(value) && !value.length);

export function attributeTest(facet: AttributeFacet, { model, compileConstraint }: FacetContext): FacetTest {
  const isName = compileConstraint(facet.name);
  const isValue = facet.value && compileConstraint(facet.value);
  const namesIn = ({ attributes }: IfcClass): string[] => attributes.filter((name) => isName(name));

  /** References, lists and selects have no value that IDS can compare. */
  function idsValueOf(entity: Entity, name: string): IdsValue | undefined {
    const value = entity.get(name);
    const scalar = isTyped(value) ? null : scalarOf(value);
    if (scalar === null) return undefined;
    return model.toIdsValue(scalar, attributeTypeOf(model.file.schema, entity.class.name, name), entity.ref('Unit'));
  }

  function fits(entity: Entity, name: string): boolean {
    if (isEmpty(unwrap(entity.get(name)))) return false;
    const actual = isValue && idsValueOf(entity, name);
    return !isValue || (actual !== undefined && isValue(actual.value, actual.isInteger));
  }

  function describeValue(entity: Entity, name: string): string {
    const value = entity.get(name);
    if (isRef(value)) return `#${value.ref}`;
    return formatValue(idsValueOf(entity, name)?.value ?? scalarOf(value) ?? `a list of ${entity.list(name).length}`);
  }

  return {
    canMatchClass: (ifcClass) => namesIn(ifcClass).length > 0,
    evaluate(entity) {
      const given = namesIn(entity.class).filter((name) => !isUnset(unwrap(entity.get(name))));
      if (!given.length) return NOT_FOUND;
      const holds = given.some((name) => fits(entity, name));
      const found = (): string => summarizeList(given.map((name) => describeValue(entity, name)));
      return { ...foundResult(holds, found), exists: holds || !isValue };
    },
  };
}
