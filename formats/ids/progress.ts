// A check's progress is plain data, so that each slice of the work can be an event of its own.
import type { OverlayEdit } from '../../core/edits/overlay.ts';
import type { CheckFailure, FailureGrouping } from '../../core/schemas/checks.ts';
import type { CheckCost } from './cost.ts';
import { describeFailure } from './describe.ts';
import { addFailures, type FailureList } from './failure-list.ts';
import type { Specification } from './ids.ts';
import { type CheckedEntity, type GroupTotals, type IssueTally, tallyFailure } from './issue-tally.ts';

const MAX_LISTED_PER_SPECIFICATION = 1000;
const MAX_LISTED_PER_CHECK = 10_000;

export interface SpecificationTally extends FailureList<CheckFailure> {
  applicable: number;
  /** This is gathered only if the check raises issues. */
  issues: IssueTally | undefined;
  note?: string;
}

/** All specifications of a check share these counters and settings. */
export interface CheckTotals extends CheckCost, GroupTotals {
  /** One specification may list this many failures. */
  share: number;
  listed: number;
}

/** Tracks how far the specifications that are checked together have got. */
export interface CheckProgress {
  /** Records up to and including this id have been checked. */
  after: number;
  done: boolean;
  tallies: SpecificationTally[];
  totals: CheckTotals;
}

export interface CheckSlice {
  specifications: Specification[];
  patterns: string[];
  /** These are the live edits, with their final states. */
  edits: OverlayEdit[];
  progress: CheckProgress;
}

export function initialTotals(specifications: number, groupBy: FailureGrouping | undefined): CheckTotals {
  const share = Math.min(Math.max(Math.ceil(MAX_LISTED_PER_CHECK / specifications), 10), MAX_LISTED_PER_SPECIFICATION);
  return { work: 0, heavySteps: 0, share, listed: 0, groupBy, groups: 0, groupedObjects: 0 };
}

/** Takes one item for each specification. */
export const initialProgress = (issueTallies: (IssueTally | undefined)[], totals: CheckTotals): CheckProgress => ({
  after: -1,
  done: !issueTallies.length,
  tallies: issueTallies.map((issues) => ({ applicable: 0, failed: 0, failures: [], omitted: 0, issues })),
  totals,
});

export function recordFailures(
  totals: CheckTotals,
  tally: SpecificationTally,
  failures: (() => CheckFailure)[],
  entity: CheckedEntity,
): void {
  totals.listed += addFailures(tally, totals.listed < MAX_LISTED_PER_CHECK ? totals.share : 0, failures);
  if (!tally.issues) return;
  const lines = failures.map((failure) => () => describeFailure(failure()));
  tallyFailure(totals, tally.issues, entity, lines);
}
