import { formatCount } from '../../../core/limits.ts';
import { quote, tooLarge } from '../../../core/problem.ts';
import { clipped } from '../describe.ts';
import type { Cardinality, Facet, Requirement, Specification } from '../ids.ts';
import { allowOnly, attribute, child, choice, type Element, faultIn, optionalChild } from './element.ts';
import { FACETS, readFacet } from './facet.ts';

const MOST_FACETS = 2000;
const CARDINALITIES: Record<string, Cardinality[]> = { entity: ['required'], partOf: ['required', 'prohibited'] };

/** Shortens prose, which is repeated in reports and issues, and never checked. */
const prose = (text: string | undefined): string | undefined => (text ? clipped(text, 2000) : undefined);

function cardinalityOf(applicability: Element): Cardinality {
  const { minOccurs = '1', maxOccurs = '1' } = applicability.attributes;
  const [least, most] = [minOccurs.trim(), maxOccurs.trim()];
  if (least === '0' && most === '0') return 'prohibited';
  if (/^[01]$/.test(least) && /^(1|unbounded)$/.test(most)) return least === '0' ? 'optional' : 'required';
  throw faultIn(
    applicability,
    `has minOccurs ${quote(least)} and maxOccurs ${quote(most)}; IDS takes 1 or 0 with "unbounded", or 0 with 0`,
  );
}

function readCondition(element: Element): Facet {
  if ((element.attributes.cardinality ?? 'required') !== 'required')
    throw faultIn(element, 'can have a cardinality only in <requirements>');
  return readFacet(element);
}

function readRequirement(element: Element): Requirement {
  const allowed = CARDINALITIES[element.name] ?? ['required', 'optional', 'prohibited'];
  return {
    facet: readFacet(element),
    cardinality: choice(element, 'cardinality', allowed) ?? 'required',
    instructions: prose(element.attributes.instructions),
  };
}

export function readSpecification(element: Element): Specification {
  const described = ['name', 'ifcVersion', 'identifier', 'description', 'instructions'];
  allowOnly(element, ['applicability', 'requirements'], described);
  attribute(element, 'ifcVersion');
  const applicability = child(element, 'applicability');
  allowOnly(applicability, FACETS, ['minOccurs', 'maxOccurs']);
  optionalChild(applicability, 'entity');
  if (!applicability.children.length) throw faultIn(applicability, 'needs at least one facet, such as <entity>');
  const cardinality = cardinalityOf(applicability);

  const requirements = optionalChild(element, 'requirements');
  if (requirements) allowOnly(requirements, FACETS, ['description']);
  if (cardinality === 'prohibited' && requirements?.children.length)
    throw faultIn(requirements, 'must be empty, because its specification is prohibited (maxOccurs="0")');
  if (applicability.children.length + (requirements?.children.length ?? 0) > MOST_FACETS)
    throw tooLarge(
      `One specification may have at most ${formatCount(MOST_FACETS)} facets (line ${element.line}). Split it.`,
    );

  return {
    name: clipped(attribute(element, 'name'), 1000),
    identifier: prose(element.attributes.identifier),
    description: prose(element.attributes.description),
    instructions: prose(element.attributes.instructions),
    cardinality,
    applicability: applicability.children.map(readCondition),
    requirements: requirements?.children.map(readRequirement) ?? [],
  };
}
