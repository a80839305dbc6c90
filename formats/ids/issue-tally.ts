// While a check runs, these functions gather what its issues will need. The tally is plain data, like all progress.
import type { FailureGrouping } from '../../core/schemas/checks.ts';
import { addFailures, type FailureList } from './failure-list.ts';
import type { EntityLocation } from './identity.ts';
import type { TrackedIssue } from './tracked-issues.ts';

export const MAX_FAILURE_GROUPS = 1000;
export const MAX_LISTED_PER_GROUP = 20;
export const MAX_OBJECTS_PER_CHECK = 50_000;
/** An issue's objects are stored in one row, and a faulty file's GlobalIds can be very long. */
const MAX_ID_LENGTH = 100;

/** Describes failures of one specification in one place. Those that lie in no storey are a group too. */
export interface FailureGroup extends EntityLocation, FailureList<string> {
  /** This issue was raised for these objects, wherever they were then. */
  issue: string | undefined;
  /** The ids are all there unless `isCut`. An entity without a GlobalId has none. */
  objects: string[];
  isCut: boolean;
}

/** All specifications of a check share these. */
export interface GroupTotals {
  groupBy: FailureGrouping | undefined;
  /** Counts the groups of failures. Grouping stops once there are more than `MAX_FAILURE_GROUPS`. */
  groups: number;
  groupedObjects: number;
}

export interface IssueTally {
  issuesByObject: Map<string, Pick<TrackedIssue, 'id' | 'isInSpace'>[]>;
  /** These spaces and storeys have an issue. */
  places: Set<string>;
  groups: Map<string, FailureGroup>;
  /** Counts each issue's objects that pass. */
  passedByIssue: Map<string, number>;
  /** Counts the entities that pass in each of `places`, but only if some issue does not know all its objects. */
  passedByPlace: Map<string, number> | undefined;
}

/** Tells which entity is being checked. Both answers take work, so they are asked for only where needed. */
export interface CheckedEntity {
  object(): string | null;
  location(): EntityLocation;
}

export const placeIdOf = (located: Partial<EntityLocation> | null): string => located?.space ?? located?.storey ?? '';

export function initialIssueTally(issues: TrackedIssue[]): IssueTally {
  const issuesByObject: IssueTally['issuesByObject'] = new Map();
  for (const { id, isInSpace, objects } of issues) {
    const issue = { id, isInSpace };
    for (const object of new Set(objects)) issuesByObject.set(object, [...(issuesByObject.get(object) ?? []), issue]);
  }
  const countsPlaces = issues.some(({ objects, failedInAll }) => !objects.length || failedInAll);
  return {
    issuesByObject,
    places: new Set(issues.map(({ place }) => place)),
    groups: new Map(),
    passedByIssue: new Map(),
    passedByPlace: countsPlaces ? new Map() : undefined,
  };
}

const countUp = (counts: Map<string, number>, key: string): unknown => counts.set(key, (counts.get(key) ?? 0) + 1);

export function tallyPass(tally: IssueTally, entity: CheckedEntity): void {
  const { issuesByObject, places, passedByIssue, passedByPlace } = tally;
  if (issuesByObject.size)
    for (const { id } of issuesByObject.get(entity.object() ?? '') ?? []) countUp(passedByIssue, id);
  if (!passedByPlace) return;
  const { space, storey } = entity.location();
  for (const place of [space, storey, '']) if (place !== null && places.has(place)) countUp(passedByPlace, place);
}

export function tallyFailure(
  totals: GroupTotals,
  tally: IssueTally,
  entity: CheckedEntity,
  lines: (() => string)[],
): void {
  if (totals.groups > MAX_FAILURE_GROUPS) return;
  const [object, { storey, space }] = [entity.object(), entity.location()];
  for (const issue of tally.issuesByObject.get(object ?? '') ?? [undefined]) {
    const bySpace = totals.groupBy === 'space' || issue?.isInSpace || (space !== null && tally.places.has(space));
    const location = { storey, space: bySpace ? space : null };
    const key = `${issue?.id} ${placeIdOf(location)}`;
    let group = tally.groups.get(key);
    if (!group) {
      group = { ...location, issue: issue?.id, objects: [], isCut: false, failed: 0, failures: [], omitted: 0 };
      tally.groups.set(key, group);
      totals.groups++;
    }
    addFailures(group, MAX_LISTED_PER_GROUP, lines);
    if (object === null || object.length > MAX_ID_LENGTH) continue;
    if (totals.groupedObjects++ < MAX_OBJECTS_PER_CHECK || group.failed <= MAX_LISTED_PER_GROUP)
      group.objects.push(object);
    else group.isCut = true;
  }
}
