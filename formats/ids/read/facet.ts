import { quote } from '../../../core/problem.ts';
import { type Constraint, type EntityFacet, type Facet, RELATIONS } from '../ids.ts';
import { readConstraint } from './constraint.ts';
import { allowOnly, enumAttribute, type IdsElement, invalidElement, optionalChild, requiredChild } from './element.ts';

const COMMON_ATTRIBUTES = ['cardinality', 'instructions', 'uri'];

const requiredConstraint = (facet: IdsElement, name: string): Constraint => readConstraint(requiredChild(facet, name));

function optionalConstraint(facet: IdsElement, name: string): Constraint | undefined {
  const parameter = optionalChild(facet, name);
  return parameter && readConstraint(parameter);
}

function readEntityFacet(element: IdsElement): EntityFacet {
  allowOnly(element, ['name', 'predefinedType'], COMMON_ATTRIBUTES);
  return {
    kind: 'entity',
    name: requiredConstraint(element, 'name'),
    predefinedType: optionalConstraint(element, 'predefinedType'),
  };
}

const READERS: Record<Facet['kind'], (element: IdsElement) => Facet> = {
  entity: readEntityFacet,
  attribute(element) {
    allowOnly(element, ['name', 'value'], COMMON_ATTRIBUTES);
    return {
      kind: 'attribute',
      name: requiredConstraint(element, 'name'),
      value: optionalConstraint(element, 'value'),
    };
  },
  property(element) {
    allowOnly(element, ['propertySet', 'baseName', 'value'], [...COMMON_ATTRIBUTES, 'dataType']);
    const { dataType } = element.attributes;
    if (dataType !== undefined && !/^[A-Z]+$/.test(dataType))
      throw invalidElement(element, `has the dataType ${quote(dataType)}, which must be in capitals, such as IFCLABEL`);
    const [propertySet, baseName] = [
      requiredConstraint(element, 'propertySet'),
      requiredConstraint(element, 'baseName'),
    ];
    return { kind: 'property', propertySet, baseName, dataType, value: optionalConstraint(element, 'value') };
  },
  classification(element) {
    allowOnly(element, ['value', 'system'], COMMON_ATTRIBUTES);
    return {
      kind: 'classification',
      system: requiredConstraint(element, 'system'),
      value: optionalConstraint(element, 'value'),
    };
  },
  material(element) {
    allowOnly(element, ['value'], COMMON_ATTRIBUTES);
    return { kind: 'material', value: optionalConstraint(element, 'value') };
  },
  partOf(element) {
    allowOnly(element, ['entity'], [...COMMON_ATTRIBUTES, 'relation']);
    return {
      kind: 'partOf',
      entity: readEntityFacet(requiredChild(element, 'entity')),
      relation: enumAttribute(element, 'relation', RELATIONS),
    };
  },
};

export const FACET_NAMES = Object.keys(READERS);

export const readFacet = (element: IdsElement): Facet => READERS[element.name as Facet['kind']](element);
