import { formatCount } from '../../../core/limits.ts';
import { quote, tooLarge } from '../../../core/problem.ts';
import { truncate } from '../describe.ts';
import type { Cardinality, Facet, Requirement, Specification } from '../ids.ts';
import {
  allowOnly,
  enumAttribute,
  type IdsElement,
  invalidElement,
  optionalChild,
  requiredAttribute,
  requiredChild,
} from './element.ts';
import { FACET_NAMES, readFacet } from './facet.ts';

const MAX_FACETS = 2000;
const CARDINALITIES: Record<string, Cardinality[]> = { entity: ['required'], partOf: ['required', 'prohibited'] };

/** Shortens prose, which is repeated in reports and issues, and never checked. */
const truncateProse = (text: string | undefined): string | undefined => (text ? truncate(text, 2000) : undefined);

function cardinalityOf(applicability: IdsElement): Cardinality {
  const { minOccurs = '1', maxOccurs = '1' } = applicability.attributes;
  const [min, max] = [minOccurs.trim(), maxOccurs.trim()];
  if (min === '0' && max === '0') return 'prohibited';
  if (/^[01]$/.test(min) && /^(1|unbounded)$/.test(max)) return min === '0' ? 'optional' : 'required';
  throw invalidElement(
    applicability,
    `has minOccurs ${quote(min)} and maxOccurs ${quote(max)}; IDS takes 1 or 0 with "unbounded", or 0 with 0`,
  );
}

function readCondition(element: IdsElement): Facet {
  if ((element.attributes.cardinality ?? 'required') !== 'required')
    throw invalidElement(element, 'can have a cardinality only in <requirements>');
  return readFacet(element);
}

function readRequirement(element: IdsElement): Requirement {
  const allowed = CARDINALITIES[element.name] ?? ['required', 'optional', 'prohibited'];
  return {
    facet: readFacet(element),
    cardinality: enumAttribute(element, 'cardinality', allowed) ?? 'required',
    instructions: truncateProse(element.attributes.instructions),
  };
}

export function readSpecification(element: IdsElement): Specification {
  const allowedAttributes = ['name', 'ifcVersion', 'identifier', 'description', 'instructions'];
  allowOnly(element, ['applicability', 'requirements'], allowedAttributes);
  requiredAttribute(element, 'ifcVersion');
  const applicability = requiredChild(element, 'applicability');
  allowOnly(applicability, FACET_NAMES, ['minOccurs', 'maxOccurs']);
  optionalChild(applicability, 'entity');
  if (!applicability.children.length) throw invalidElement(applicability, 'needs at least one facet, such as <entity>');
  const cardinality = cardinalityOf(applicability);

  const requirements = optionalChild(element, 'requirements');
  if (requirements) allowOnly(requirements, FACET_NAMES, ['description']);
  if (cardinality === 'prohibited' && requirements?.children.length)
    throw invalidElement(requirements, 'must be empty, because its specification is prohibited (maxOccurs="0")');
  if (applicability.children.length + (requirements?.children.length ?? 0) > MAX_FACETS)
    throw tooLarge(
      `One specification may have at most ${formatCount(MAX_FACETS)} facets (line ${element.line}). Split it.`,
    );

  return {
    name: truncate(requiredAttribute(element, 'name'), 1000),
    identifier: truncateProse(element.attributes.identifier),
    description: truncateProse(element.attributes.description),
    instructions: truncateProse(element.attributes.instructions),
    cardinality,
    applicability: applicability.children.map(readCondition),
    requirements: requirements?.children.map(readRequirement) ?? [],
  };
}
