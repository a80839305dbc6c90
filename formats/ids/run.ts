import { withoutUndefined } from '../../core/json.ts';
import { invalid, quote } from '../../core/problem.ts';
import type { CheckReport, RaiseQuery, SpecificationResult } from '../../core/schemas/checks.ts';
import type { ParsedIds, Specification } from './ids.ts';
import { initialIssueTally, MAX_FAILURE_GROUPS } from './issue-tally.ts';
import { type IssuePlan, planIssues, type SpecificationPlan } from './issues.ts';
import {
  type CheckProgress,
  type CheckSlice,
  initialProgress,
  initialTotals,
  type SpecificationTally,
} from './progress.ts';
import { parseSpecifications } from './specification-parts.ts';
import { identifySpecifications, issuesBySpecification, type TrackedIssue } from './tracked-issues.ts';

interface CheckOptions extends Partial<RaiseQuery> {
  tracked?: TrackedIssue[];
}

interface CheckResult {
  report: Omit<CheckReport, 'revision'>;
  /** The plan is made only if `groupBy` is given, and the failures would not make too many issues. */
  plan: Omit<IssuePlan, 'revision'> | undefined;
}

function resultOf(specification: Specification, tally: SpecificationTally): SpecificationResult {
  const { name, identifier, description, instructions, cardinality } = specification;
  const { applicable, failed, failures, omitted, note } = tally;
  const status = failed || (cardinality === 'required' && !applicable) ? 'fail' : 'pass';
  const result = { status, applicable, failed, failures, omitted, note } as const;
  return withoutUndefined({ name, identifier, description, instructions, cardinality, ...result });
}

function* specificationsIn(parts: string[]): Generator<Specification> {
  for (const part of parts) yield* parseSpecifications(part);
}

/** Runs a check from its first slice to its report. `advance` must call `checkSlice`, wherever the model is. */
export async function checkInSlices(
  { title, count, patterns, parts }: ParsedIds,
  { groupBy, specification: only, tracked = [] }: CheckOptions,
  advance: (slice: Omit<CheckSlice, 'edits'>) => Promise<CheckProgress> | CheckProgress,
): Promise<CheckResult> {
  const results: SpecificationResult[] = [];
  const planned: SpecificationPlan[] = [];
  const identities = groupBy ? identifySpecifications(specificationsIn(parts)) : [];
  const issuesOf = issuesBySpecification(identities, tracked);
  let totals = initialTotals(count, groupBy);
  let position = 0;
  for (const part of parts) {
    const chosen = parseSpecifications(part)
      .map((specification) => ({ specification, identity: identities[position], issues: issuesOf[position++] ?? [] }))
      .filter(({ specification }) => only === undefined || specification.name === only);
    const specifications = chosen.map(({ specification }) => specification);
    let progress = initialProgress(
      chosen.map(({ issues }) => groupBy && initialIssueTally(issues)),
      totals,
    );
    while (!progress.done) progress = await advance({ specifications, patterns, progress });
    totals = progress.totals;
    for (const [index, { specification, identity, issues }] of chosen.entries()) {
      const tally = progress.tallies[index] as SpecificationTally;
      results.push(resultOf(specification, tally));
      if (groupBy && identity) planned.push(planIssues({ specification, identity, tally, issues, groupBy }));
    }
  }
  if (!results.length) throw invalid('invalid', `The IDS file has no specification named ${quote(only)}.`);
  const status = results.every((result) => result.status === 'pass') ? 'pass' : 'fail';
  const report = { status, title, specifications: results } as const;
  const drafts = planned.reduce((sum, { drafts }) => sum + drafts.length, 0);
  if (!groupBy || Math.max(totals.groups, drafts) > MAX_FAILURE_GROUPS) return { report, plan: undefined };
  const matched = new Set(issuesOf.flat());
  const unmatched = only === undefined ? tracked.filter((issue) => !matched.has(issue)).map(({ id }) => id) : [];
  return { report, plan: { specifications: planned, unmatched } };
}
