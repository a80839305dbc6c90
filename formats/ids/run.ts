import { withoutUndefined } from '../../core/json.ts';
import { invalid, quote } from '../../core/problem.ts';
import type { CheckReport, RaiseQuery, SpecificationResult } from '../../core/schemas/checks.ts';
import type { ParsedIds, Specification } from './ids.ts';
import { type IssuePlan, IssuePlanner } from './issues.ts';
import {
  type CheckProgress,
  type CheckSlice,
  initialProgress,
  initialTotals,
  type SpecificationTally,
} from './progress.ts';
import { parseSpecifications } from './specification-parts.ts';

interface CheckResult {
  report: Omit<CheckReport, 'revision'>;
  /** The plan is made only if `groupBy` is given. */
  plan: IssuePlan;
}

function resultOf(specification: Specification, tally: SpecificationTally): SpecificationResult {
  const { name, identifier, description, instructions, cardinality } = specification;
  const { applicable, failed, failures, omitted, note } = tally;
  const status = failed || (cardinality === 'required' && !applicable) ? 'fail' : 'pass';
  const result = { status, applicable, failed, failures, omitted, note } as const;
  return withoutUndefined({ name, identifier, description, instructions, cardinality, ...result });
}

/** Runs a check from its first slice to its report. `advance` must call `checkSlice`, wherever the model is. */
export async function checkInSlices(
  { title, count, patterns, parts }: ParsedIds,
  { groupBy, specification: only }: Partial<RaiseQuery>,
  advance: (slice: Omit<CheckSlice, 'edits'>) => Promise<CheckProgress> | CheckProgress,
): Promise<CheckResult> {
  const results: SpecificationResult[] = [];
  const planner = groupBy && new IssuePlanner();
  let totals = initialTotals(count, groupBy);
  for (const part of parts) {
    const specifications = parseSpecifications(part).filter(({ name }) => only === undefined || name === only);
    let progress = initialProgress(specifications, totals);
    while (!progress.done) progress = await advance({ specifications, patterns, progress });
    totals = progress.totals;
    for (const [index, specification] of specifications.entries()) {
      const tally = progress.tallies[index] as SpecificationTally;
      results.push(resultOf(specification, tally));
      planner?.add(specification, tally);
    }
  }
  if (!results.length) throw invalid('invalid', `The IDS file has no specification named ${quote(only)}.`);
  const status = results.every((result) => result.status === 'pass') ? 'pass' : 'fail';
  return { report: { status, title, specifications: results }, plan: planner?.plan(totals) };
}
