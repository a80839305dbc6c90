// A check's progress is plain data, so that each slice of the work can be an event of its own.
import type { OverlayEdit } from '../../core/edits/overlay.ts';
import type { CheckFailure, FailureGrouping } from '../../core/schemas/checks.ts';
import { describeFailure } from './describe.ts';
import type { Spent } from './effort.ts';
import type { Place } from './identity.ts';
import type { Specification } from './ids.ts';

const LISTED_PER_SPECIFICATION = 1000;
const LISTED_IN_ALL = 10_000;
const LISTED_PER_GROUP = 20;
export const MOST_GROUPS = 1000;

interface Listing<Item> {
  /** Counts the entities that fail, each of which may have several failures. */
  failed: number;
  failures: Item[];
  omitted: number;
}

/** Describes the failures of one specification in one place. Those that lie in no storey are a group too. */
export interface FailureGroup extends Place, Listing<string> {}

export interface Tally extends Listing<CheckFailure> {
  applicable: number;
  /** The groups are keyed by the id of their space or storey. */
  groups: Map<string, FailureGroup>;
  note?: string;
}

/** All specifications of a check share these counters and settings. */
export interface Totals extends Spent {
  /** One specification may list this many failures. */
  share: number;
  listed: number;
  groupBy: FailureGrouping | undefined;
  /** Counts the groups of failures. Grouping stops once there are more than `MAX_FAILURE_GROUPS`. */
  groups: number;
}

/** Tracks how far the specifications that are checked together have got. */
export interface Progress {
  /** This is the id of the last record that was checked. */
  after: number;
  done: boolean;
  tallies: Tally[];
  totals: Totals;
}

export interface Slice {
  specifications: Specification[];
  patterns: string[];
  /** These are the live edits, with their final states. */
  edits: OverlayEdit[];
  progress: Progress;
}

export function totalsFor(specifications: number, groupBy: FailureGrouping | undefined): Totals {
  const share = Math.min(Math.max(Math.ceil(LISTED_IN_ALL / specifications), 10), LISTED_PER_SPECIFICATION);
  return { work: 0, heavySteps: 0, share, listed: 0, groupBy, groups: 0 };
}

export const startOf = (specifications: Specification[], totals: Totals): Progress => ({
  after: -1,
  done: !specifications.length,
  tallies: specifications.map(() => ({ applicable: 0, failed: 0, failures: [], omitted: 0, groups: new Map() })),
  totals,
});

/** Adds one entity's failures, and builds only those for which there is room. Returns how many it listed. */
function addTo<Item>(listing: Listing<Item>, room: number, failures: (() => Item)[]): number {
  const listed = failures.slice(0, Math.max(room - listing.failures.length, 0));
  listing.failed++;
  listing.failures.push(...listed.map((failure) => failure()));
  listing.omitted += failures.length - listed.length;
  return listed.length;
}

function groupFor(totals: Totals, { groups }: Tally, place: Place): FailureGroup {
  const space = totals.groupBy === 'space' ? place.space : null;
  const key = space ?? place.storey ?? '';
  if (!groups.has(key)) {
    totals.groups++;
    groups.set(key, { storey: place.storey, space, failed: 0, failures: [], omitted: 0 });
  }
  return groups.get(key) as FailureGroup;
}

export function record(totals: Totals, tally: Tally, failures: (() => CheckFailure)[], place: () => Place): void {
  totals.listed += addTo(tally, totals.listed < LISTED_IN_ALL ? totals.share : 0, failures);
  if (!totals.groupBy || totals.groups > MOST_GROUPS) return;
  const lines = failures.map((failure) => () => describeFailure(failure()));
  addTo(groupFor(totals, tally, place()), LISTED_PER_GROUP, lines);
}
