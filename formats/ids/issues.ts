import { fingerprint } from '../../core/fingerprint.ts';
import { formatCount } from '../../core/limits.ts';
import type { EntityLocation } from './identity.ts';
import type { Specification } from './ids.ts';
import { type CheckTotals, type FailureGroup, MAX_FAILURE_GROUPS, type SpecificationTally } from './progress.ts';

/** A draft holds what one issue is to say, and where it is pinned. */
export interface IssueDraft extends EntityLocation {
  description: string;
}

export interface SpecificationDrafts {
  /** The key stays the same for this specification in a later version of the file. */
  key: string;
  name: string;
  /** A specification that passes has no drafts. */
  drafts: IssueDraft[];
}

/** The plan is undefined if the failures would make too many issues. */
export type IssuePlan = SpecificationDrafts[] | undefined;

function summaryOf({ failed, failures, omitted }: FailureGroup): string {
  const lines = [...failures, ...(omitted ? [`and ${formatCount(omitted)} more`] : [])].map((line) => `- ${line}`);
  return [failed === 1 ? '1 entity fails:' : `${formatCount(failed)} entities fail:`, ...lines].join('\n');
}

function draftsOf(
  { cardinality, description, instructions }: Specification,
  { groups, note }: SpecificationTally,
): IssueDraft[] {
  const draft = ({ storey, space }: EntityLocation, summary: string): IssueDraft => ({
    storey,
    space,
    description: [description, instructions, summary].filter(Boolean).join('\n\n'),
  });
  if (note && cardinality === 'required') return [draft({ storey: null, space: null }, note)];
  return [...groups.values()].map((group) => draft(group, summaryOf(group)));
}

/** Gathers the issues that the failures of a check call for. */
export class IssuePlanner {
  readonly #planned: SpecificationDrafts[] = [];
  readonly #countsByTitle = new Map<string, number>();

  add(specification: Specification, tally: SpecificationTally): void {
    const { name, identifier = '' } = specification;
    // Neither the name nor the identifier has to be unique.
    const title = fingerprint([identifier, name]);
    const nth = (this.#countsByTitle.get(title) ?? 0) + 1;
    this.#countsByTitle.set(title, nth);
    this.#planned.push({ key: `${title} ${nth}`, name, drafts: draftsOf(specification, tally) });
  }

  plan({ groups }: CheckTotals): IssuePlan {
    const issues = this.#planned.reduce((sum, { drafts }) => sum + drafts.length, 0);
    return Math.max(groups, issues) > MAX_FAILURE_GROUPS ? undefined : this.#planned;
  }
}
