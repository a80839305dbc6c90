// These functions put facets and values into words, for reports and issues.
import type { CheckFailure } from '../../core/schemas/checks.ts';
import { BOUND_KINDS, type Constraint, type EntityFacet, type Facet, type Requirement, SIZE_KINDS } from './ids.ts';

const MAX_LISTED_ITEMS = 8;

const LIMIT_PHRASES = {
  minInclusive: 'at least %',
  minExclusive: 'above %',
  maxInclusive: 'at most %',
  maxExclusive: 'below %',
  length: '% characters long',
  minLength: 'at least % characters long',
  maxLength: 'at most % characters long',
  totalDigits: 'of at most % digits',
  fractionDigits: 'of at most % decimals',
};

export const truncate = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;

/** Joins the first items of a list, and says how many more there are. */
export function summarizeList(items: string[], separator = ', '): string {
  const more = items.length - MAX_LISTED_ITEMS;
  const first = items.slice(0, MAX_LISTED_ITEMS).map((item) => truncate(item, 120) || '""');
  return first.join(separator) + (more > 0 ? ` (and ${more} more)` : '');
}

function describeConstraint(constraint: Constraint): string {
  const { options, patterns } = constraint;
  const parts = [...BOUND_KINDS, ...SIZE_KINDS].flatMap((kind) =>
    constraint[kind] === undefined ? [] : LIMIT_PHRASES[kind].replace('%', String(constraint[kind])),
  );
  if (patterns) parts.unshift(`matching ${summarizeList(patterns, ' or ')}`);
  if (options) parts.unshift(options.length > 1 ? `one of ${summarizeList(options)}` : summarizeList(options));
  return parts.join(' and ') || 'anything';
}

const describeName = (constraint: Constraint): string =>
  constraint.options?.length === 1 ? describeConstraint(constraint) : `(${describeConstraint(constraint)})`;

const describeClass = ({ name, predefinedType }: EntityFacet): string =>
  describeName(name) + (predefinedType ? ` of predefined type ${describeName(predefinedType)}` : '');

/** Returns what a facet looks at, and what that has to be. Without the second, it only has to be there. */
function describeFacet(facet: Facet): [subject: string, wanted: string | undefined] {
  switch (facet.kind) {
    case 'entity':
      return ['The class', describeClass(facet)];
    case 'partOf':
      return ['It', `part of ${describeClass(facet.entity)}${facet.relation ? ` by ${facet.relation}` : ''}`];
    case 'attribute':
      return [`The attribute ${describeName(facet.name)}`, facet.value && describeConstraint(facet.value)];
    case 'classification':
      return [`The classification in ${describeName(facet.system)}`, facet.value && describeConstraint(facet.value)];
    case 'material':
      return ['The material', facet.value && describeConstraint(facet.value)];
    case 'property': {
      const type = facet.dataType && `as ${facet.dataType}`;
      const wanted = facet.value ? describeConstraint(facet.value) : type && 'given';
      return [
        `${describeName(facet.propertySet)}.${describeName(facet.baseName)}`,
        type ? `${wanted}, ${type}` : wanted,
      ];
    }
  }
}

export function describeRequirement({ facet, cardinality }: Requirement): string {
  const [subject, wanted = 'given'] = describeFacet(facet);
  const verb = { required: ' must be', optional: ', if given, must be', prohibited: ' must not be' }[cardinality];
  return truncate(`${subject}${verb} ${wanted}`, 500);
}

export function describeApplicability(facets: Facet[]): string {
  const conditions = facets.map(describeFacet).map(([subject, wanted = 'given']) => {
    return `${subject.replace(/^(The|It)\b/, (word) => word.toLowerCase())} is ${wanted}`;
  });
  return truncate(conditions.join(' and '), 500);
}

export const describeProhibition = (facets: Facet[]): string =>
  `There must be no entity of which ${describeApplicability(facets)}`;

/** Describes a failure on one line. */
export function describeFailure({ object, record, name, requirement, found, ...failure }: CheckFailure): string {
  const entity = [failure.class, name && `"${truncate(name, 80)}"`, `(${object ?? `#${record}`})`]
    .filter(Boolean)
    .join(' ');
  const value = found === null ? 'nothing' : truncate(found, 120);
  return `${entity}: ${truncate(requirement, 240)}; found ${value}`.replace(/\s+/g, ' ');
}
