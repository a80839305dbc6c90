// A check's progress is plain data, so that each slice of the work can be an event of its own.
import type { OverlayEdit } from '../../core/edits/overlay.ts';
import type { CheckFailure, FailureGrouping } from '../../core/schemas/checks.ts';
import type { CheckCost } from './cost.ts';
import { describeFailure } from './describe.ts';
import type { EntityLocation } from './identity.ts';
import type { Specification } from './ids.ts';

const MAX_LISTED_PER_SPECIFICATION = 1000;
const MAX_LISTED_PER_CHECK = 10_000;
const MAX_LISTED_PER_GROUP = 20;
export const MAX_FAILURE_GROUPS = 1000;

interface FailureList<Item> {
  /** Counts the entities that fail, each of which may have several failures. */
  failed: number;
  failures: Item[];
  omitted: number;
}

/** Describes the failures of one specification in one place. Those that lie in no storey are a group too. */
export interface FailureGroup extends EntityLocation, FailureList<string> {}

export interface SpecificationTally extends FailureList<CheckFailure> {
  applicable: number;
  /** The groups are keyed by the id of their space or storey. */
  groups: Map<string, FailureGroup>;
  note?: string;
}

/** All specifications of a check share these counters and settings. */
export interface CheckTotals extends CheckCost {
  /** One specification may list this many failures. */
  share: number;
  listed: number;
  groupBy: FailureGrouping | undefined;
  /** Counts the groups of failures. Grouping stops once there are more than `MAX_FAILURE_GROUPS`. */
  groups: number;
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
  return { work: 0, heavySteps: 0, share, listed: 0, groupBy, groups: 0 };
}

export const initialProgress = (specifications: Specification[], totals: CheckTotals): CheckProgress => ({
  after: -1,
  done: !specifications.length,
  tallies: specifications.map(() => ({ applicable: 0, failed: 0, failures: [], omitted: 0, groups: new Map() })),
  totals,
});

/** Adds one entity's failures, and builds only those for which there is room. Returns how many it listed. */
function addFailures<Item>(list: FailureList<Item>, maxListed: number, failures: (() => Item)[]): number {
  const listed = failures.slice(0, Math.max(maxListed - list.failures.length, 0));
  list.failed++;
  list.failures.push(...listed.map((failure) => failure()));
  list.omitted += failures.length - listed.length;
  return listed.length;
}

function groupFor(totals: CheckTotals, { groups }: SpecificationTally, location: EntityLocation): FailureGroup {
  const space = totals.groupBy === 'space' ? location.space : null;
  const key = space ?? location.storey ?? '';
  if (!groups.has(key)) {
    totals.groups++;
    groups.set(key, { storey: location.storey, space, failed: 0, failures: [], omitted: 0 });
  }
  return groups.get(key) as FailureGroup;
}

export function recordFailures(
  totals: CheckTotals,
  tally: SpecificationTally,
  failures: (() => CheckFailure)[],
  locate: () => EntityLocation,
): void {
  totals.listed += addFailures(tally, totals.listed < MAX_LISTED_PER_CHECK ? totals.share : 0, failures);
  if (!totals.groupBy || totals.groups > MAX_FAILURE_GROUPS) return;
  const lines = failures.map((failure) => () => describeFailure(failure()));
  addFailures(groupFor(totals, tally, locate()), MAX_LISTED_PER_GROUP, lines);
}
