// These functions put facets and values into words, for reports and issues.
import type { CheckFailure } from '../../core/schemas/checks.ts';
import { BOUNDS, type Constraint, type EntityFacet, type Facet, type Requirement, SIZES } from './ids.ts';

const SHOWN_OPTIONS = 8;

const WORDS = {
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

export const clipped = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length - 1).toWellFormed()}…` : text;

/** Joins the first items of a list, and says how many more there are. */
export function listed(items: string[], separator = ', '): string {
  const more = items.length - SHOWN_OPTIONS;
  const shown = items.slice(0, SHOWN_OPTIONS).map((item) => clipped(item, 120) || '""');
  return shown.join(separator) + (more > 0 ? ` (and ${more} more)` : '');
}

function inWords(constraint: Constraint): string {
  const { options, patterns } = constraint;
  const parts = [...BOUNDS, ...SIZES].flatMap((kind) =>
    constraint[kind] === undefined ? [] : WORDS[kind].replace('%', String(constraint[kind])),
  );
  if (patterns) parts.unshift(`matching ${listed(patterns, ' or ')}`);
  if (options) parts.unshift(options.length > 1 ? `one of ${listed(options)}` : listed(options));
  return parts.join(' and ') || 'anything';
}

const nameIn = (constraint: Constraint): string =>
  constraint.options?.length === 1 ? inWords(constraint) : `(${inWords(constraint)})`;

const classIn = ({ name, predefinedType }: EntityFacet): string =>
  nameIn(name) + (predefinedType ? ` of predefined type ${nameIn(predefinedType)}` : '');

/** Returns what a facet looks at, and what that has to be. Without the second, it only has to be there. */
function partsOf(facet: Facet): [subject: string, wanted: string | undefined] {
  switch (facet.kind) {
    case 'entity':
      return ['The class', classIn(facet)];
    case 'partOf':
      return ['It', `part of ${classIn(facet.entity)}${facet.relation ? ` by ${facet.relation}` : ''}`];
    case 'attribute':
      return [`The attribute ${nameIn(facet.name)}`, facet.value && inWords(facet.value)];
    case 'classification':
      return [`The classification in ${nameIn(facet.system)}`, facet.value && inWords(facet.value)];
    case 'material':
      return ['The material', facet.value && inWords(facet.value)];
    case 'property': {
      const type = facet.dataType && `as ${facet.dataType}`;
      const wanted = facet.value ? inWords(facet.value) : type && 'given';
      return [`${nameIn(facet.propertySet)}.${nameIn(facet.baseName)}`, type ? `${wanted}, ${type}` : wanted];
    }
  }
}

export function describeRequirement({ facet, cardinality }: Requirement): string {
  const [subject, wanted = 'given'] = partsOf(facet);
  const verb = { required: ' must be', optional: ', if given, must be', prohibited: ' must not be' }[cardinality];
  return clipped(`${subject}${verb} ${wanted}`, 500);
}

export function describeApplicability(facets: Facet[]): string {
  const conditions = facets.map(partsOf).map(([subject, wanted = 'given']) => {
    return `${subject.replace(/^(The|It)\b/, (word) => word.toLowerCase())} is ${wanted}`;
  });
  return clipped(conditions.join(' and '), 500);
}

export const describeProhibition = (facets: Facet[]): string =>
  `There must be no entity of which ${describeApplicability(facets)}`;

/** Describes a failure on one line. */
export function describeFailure({ object, record, name, requirement, found, ...failure }: CheckFailure): string {
  const entity = [failure.class, name && `"${clipped(name, 80)}"`, `(${object ?? `#${record}`})`]
    .filter(Boolean)
    .join(' ');
  const value = found === null ? 'nothing' : clipped(found, 120);
  return `${entity}: ${clipped(requirement, 240)}; found ${value}`.replace(/\s+/g, ' ');
}
