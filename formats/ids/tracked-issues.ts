// A check is told which issues earlier checks have raised, so that it can say what has become of each.
import { fingerprint } from '../../core/fingerprint.ts';
import type { Requirement, Specification } from './ids.ts';

/** Requirements beyond this many share one fingerprint, since every issue stores the list. */
const MAX_SEPARATE_REQUIREMENTS = 50;

export interface SpecificationIdentity {
  /** The key is made of the name and the identifier, and a count, since neither has to be unique. */
  key: string;
  /** These are the fingerprints of its applicability and of each requirement, without any wording. */
  rule: string[];
}

/** Describes what an issue from an earlier check is about. */
export interface TrackedIssue {
  id: string;
  key: string;
  /** The rule is null for an issue that was raised before rules were stored. */
  rule: string[] | null;
  /** This is the id of its space or storey, or '' for neither. */
  place: string;
  isInSpace: boolean;
  isPlaceGone: boolean;
  /** These objects failed when it last did, as far as they are known. */
  objects: string[];
  /** If there were too many objects to keep, this many failed. Otherwise it is 0. */
  failedInAll: number;
}

/** The first line tells what a requirement looks at, and the second all that it asks. */
const fingerprintRequirement = ({ facet, cardinality }: Requirement): string =>
  `${fingerprint({ ...facet, value: undefined, dataType: undefined })}\n${fingerprint([cardinality, facet])}`;

export function identifySpecifications(specifications: Iterable<Specification>): SpecificationIdentity[] {
  const countsByTitle = new Map<string, number>();
  return Array.from(specifications, ({ name, identifier = '', cardinality, applicability, requirements }) => {
    const title = fingerprint([identifier, name]);
    const nth = (countsByTitle.get(title) ?? 0) + 1;
    countsByTitle.set(title, nth);
    const asked = requirements.map(fingerprintRequirement).sort();
    const rest = asked.splice(MAX_SEPARATE_REQUIREMENTS);
    const scope = fingerprint([cardinality === 'prohibited', applicability]);
    return { key: `${title} ${nth}`, rule: [scope, ...asked, ...(rest.length ? [fingerprint(rest)] : [])] };
  });
}

/** Tells whether a specification asks at least what an issue was raised for. */
export const coversRuleOf = ({ rule }: SpecificationIdentity, issue: TrackedIssue): boolean =>
  issue.rule?.every((part) => rule.includes(part)) ?? true;

/** Tells a changed specification from a namesake that looks at other things, as one in another file may. */
function sharesSubject({ rule }: SpecificationIdentity, issue: TrackedIssue): boolean {
  const subjectsOf = (parts: string[]): unknown[] => parts.slice(1).map((part) => part.split('\n')[0]);
  const [now, before] = [subjectsOf(rule), subjectsOf(issue.rule ?? [])];
  return !before.length || before.some((subject) => now.includes(subject));
}

/** Lists the ways to recognise a specification, the surest first. So it may be moved, renamed or changed. */
const lookupsOf = ({ key, rule }: Pick<TrackedIssue, 'key' | 'rule'>): string[] =>
  [
    ['same', key, rule],
    ['moved', key.slice(0, key.lastIndexOf(' ')), rule],
    ['renamed', rule],
    ['changed', key],
  ].map((parts) => JSON.stringify(parts));

/** Returns the issues of each specification, in the order of the specifications. Other issues are left out. */
export function issuesBySpecification(identities: SpecificationIdentity[], issues: TrackedIssue[]): TrackedIssue[][] {
  const lists = identities.map((): TrackedIssue[] => []);
  const byLookup = new Map<string, TrackedIssue[]>();
  for (const [index, identity] of identities.entries())
    for (const lookup of lookupsOf(identity))
      if (!byLookup.has(lookup)) byLookup.set(lookup, lists[index] as TrackedIssue[]);
  for (const issue of issues)
    lookupsOf(issue)
      .map((lookup) => byLookup.get(lookup))
      .find(Boolean)
      ?.push(issue);
  return identities.map((identity, index) => {
    const list = lists[index] as TrackedIssue[];
    // Where a place has an issue for this rule, one for another rule belongs to a namesake that has left the file.
    const taken = new Set(list.filter((issue) => coversRuleOf(identity, issue)).map(({ place }) => place));
    return list.filter(
      (issue) => coversRuleOf(identity, issue) || (sharesSubject(identity, issue) && !taken.has(issue.place)),
    );
  });
}
