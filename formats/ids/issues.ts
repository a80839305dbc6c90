// These functions turn one specification's failures into a plan: which issues fail, which pass, and which are new.
import { formatCount, LIMITS } from '../../core/limits.ts';
import type { FailureGrouping, IssueNoteReason } from '../../core/schemas/checks.ts';
import type { EntityLocation } from './identity.ts';
import type { Specification } from './ids.ts';
import { type FailureGroup, type IssueTally, MAX_LISTED_PER_GROUP, placeIdOf } from './issue-tally.ts';
import type { SpecificationTally } from './progress.ts';
import { coversRuleOf, type SpecificationIdentity, type TrackedIssue } from './tracked-issues.ts';

/** A draft holds what one failing issue is to say, and where it is pinned. */
export interface IssueDraft extends EntityLocation, Pick<TrackedIssue, 'objects' | 'failedInAll'> {
  /** The draft updates this issue, or else makes a new one. */
  issue: string | undefined;
  description: string;
  /** The issue was about this place, which its objects have left. */
  movedFrom: string | undefined;
  /** It has failures in spaces, and is for their storey, or the other way round, against the grouping asked for. */
  keepsGrouping: boolean;
  /** Some of the issue's own objects still fail, and its rule still holds. */
  failsAsBefore: boolean;
}

/** Tells of an issue for which nothing fails. That alone does not show that it passes. */
export interface IssueVerdict {
  issue: string;
  passes: boolean;
  reason?: IssueNoteReason;
}

export interface SpecificationPlan extends SpecificationIdentity {
  name: string;
  drafts: IssueDraft[];
  verdicts: IssueVerdict[];
}

export interface IssuePlan {
  /** Places and objects have their ids of the revision with this number. */
  revision: number;
  specifications: SpecificationPlan[];
  /** The file has no specification for these issues. */
  unmatched: string[];
}

/** Collects the failures that go into one issue. */
interface Assignment {
  issue?: TrackedIssue;
  place: string;
  groups: FailureGroup[];
}

const liesIn = (group: FailureGroup, place: string): boolean => placeIdOf(group) === place || group.storey === place;

/**
 * Gives each group of failures to one issue. An issue keeps its objects while they lie in its place. If nothing fails
 * there any more, it follows those that fail elsewhere.
 */
function assign(groups: FailureGroup[], issues: TrackedIssue[]): Assignment[] {
  const byIssue = Map.groupBy(groups, ({ issue }) => issue);
  const newlyFailing = new Set(byIssue.get(undefined)?.map(placeIdOf));
  const existing = new Map<string | undefined, Assignment>();
  const byPlace = new Map<string, Assignment>();
  const forWholeStorey = new Map<string | null, Assignment>();
  for (const issue of issues) {
    const own = byIssue.get(issue.id) ?? [];
    const takesNewFailures = own.length > 0 && newlyFailing.delete(issue.place);
    const stays = !own.length || takesNewFailures || own.some((group) => liesIn(group, issue.place));
    const assignment = { issue, place: stays ? issue.place : placeOnMove(issue, own[0] as FailureGroup), groups: [] };
    const { place } = assignment;
    existing.set(issue.id, assignment);
    if (takesNewFailures || !byPlace.has(place)) byPlace.set(place, assignment);
    if (own.some(({ storey, space }) => space && storey === place)) forWholeStorey.set(place, assignment);
  }
  const added: Assignment[] = [];
  for (const group of groups) {
    const [earlier, place] = [existing.get(group.issue), placeIdOf(group)];
    let assignment =
      earlier && liesIn(group, earlier.place) ? earlier : (byPlace.get(place) ?? forWholeStorey.get(group.storey));
    if (!assignment) {
      assignment = { place, groups: [] };
      byPlace.set(place, assignment);
      added.push(assignment);
    }
    assignment.groups.push(group);
  }
  return [...existing.values(), ...added];
}

const placeOnMove = ({ isInSpace }: TrackedIssue, group: FailureGroup): string =>
  (isInSpace ? undefined : group.storey) ?? placeIdOf(group);

const sum = (numbers: number[]): number => numbers.reduce((total, number) => total + number, 0);

function summaryOf(groups: FailureGroup[], failed: number): string {
  const listed = groups.flatMap(({ failures }) => failures);
  const omitted = listed.splice(MAX_LISTED_PER_GROUP).length + sum(groups.map((group) => group.omitted));
  const lines = [...listed, ...(omitted ? [`and ${formatCount(omitted)} more`] : [])].map((line) => `- ${line}`);
  return [failed === 1 ? '1 entity fails:' : `${formatCount(failed)} entities fail:`, ...lines].join('\n');
}

/** Finds the ids in a description that `summaryOf` wrote. */
export const objectsListedIn = (description: string): string[] =>
  Array.from(description.matchAll(/^- Ifc\w+ (?:".*?" )?\(([^#\s]\S*?)\): /gm), ([, id]) => id as string);

function draftOf(
  { issue, place, groups }: Assignment,
  { specification, identity, tally, groupBy }: CheckedSpecification,
): IssueDraft {
  const { storey, space } = groups[0] as FailureGroup;
  const isInSpace = space === place;
  const failed = sum(groups.map((group) => group.failed));
  const objects = groups.flatMap((group) => group.objects);
  const isCut = objects.splice(LIMITS.issueObjects).length > 0 || groups.some((group) => group.isCut);
  const summary = tally.note ?? summaryOf(groups, failed);
  return {
    issue: issue?.id,
    storey,
    space: isInSpace ? space : null,
    description: [specification.description, specification.instructions, summary].filter(Boolean).join('\n\n'),
    objects,
    failedInAll: isCut ? failed : 0,
    failsAsBefore: Boolean(issue && coversRuleOf(identity, issue) && groups.some((group) => group.issue === issue.id)),
    movedFrom: issue?.place === place ? undefined : issue?.place,
    keepsGrouping: groupBy === 'storey' ? isInSpace : !isInSpace && groups.some((group) => group.space),
  };
}

/** An issue passes only if the check has seen what it is about, and that meets what was asked of it. */
function verdictOn(
  issue: TrackedIssue,
  { specification, identity, tally }: CheckedSpecification,
): Omit<IssueVerdict, 'issue'> {
  if (!coversRuleOf(identity, issue)) return { passes: false, reason: 'specification-changed' };
  const missing = { passes: false, reason: 'objects-missing' } as const;
  // What is prohibited passes by being gone, so only its place can show that this is the right file.
  if (specification.cardinality === 'prohibited') return issue.isPlaceGone ? missing : { passes: true };
  const { passedByIssue, passedByPlace } = tally.issues as IssueTally;
  const passedInPlace = passedByPlace?.get(issue.place) ?? 0;
  if (!issue.objects.length) return (issue.place ? passedInPlace : tally.applicable) ? { passes: true } : missing;
  const passed = passedByIssue.get(issue.id) ?? 0;
  if (!passed || (tally.failed && passedInPlace < issue.failedInAll)) return missing;
  return { passes: true, ...(passed < issue.objects.length && { reason: 'objects-removed' }) };
}

interface CheckedSpecification {
  specification: Specification;
  identity: SpecificationIdentity;
  tally: SpecificationTally;
  issues: TrackedIssue[];
  groupBy: FailureGrouping;
}

/** Stands for the failure of a required specification that applies to nothing. */
const NOTHING_FOUND: FailureGroup = {
  storey: null,
  space: null,
  issue: undefined,
  objects: [],
  isCut: false,
  failed: 0,
  failures: [],
  omitted: 0,
};

export function planIssues(checked: CheckedSpecification): SpecificationPlan {
  const { specification, identity, tally, issues } = checked;
  const findsNothing = tally.note && specification.cardinality === 'required';
  const assignments = assign(
    findsNothing ? [NOTHING_FOUND] : [...(tally.issues as IssueTally).groups.values()],
    issues,
  );
  return {
    ...identity,
    name: specification.name,
    drafts: assignments.filter(({ groups }) => groups.length).map((assignment) => draftOf(assignment, checked)),
    verdicts: assignments.flatMap(({ issue, groups }) =>
      issue && !groups.length ? { issue: issue.id, ...verdictOn(issue, checked) } : [],
    ),
  };
}
