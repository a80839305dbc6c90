import type { IssueEvent, IssueObject } from '../../../core/schemas/issues.ts';

const MAX_OBJECTS_IN_CHANGE = 100;

/**
 * Cuts the old and the new `objects` short for an event, which also carries the whole issue and must fit in one row.
 * The history has them whole.
 */
export function withShortObjects(changes: IssueEvent['changes']): IssueEvent['changes'] {
  const { from = [], to = [] } = (changes.objects ?? {}) as { from?: IssueObject[]; to?: IssueObject[] };
  if (Math.max(from.length, to.length) <= MAX_OBJECTS_IN_CHANGE) return changes;
  const objects = {
    from: from.slice(0, MAX_OBJECTS_IN_CHANGE),
    to: to.slice(0, MAX_OBJECTS_IN_CHANGE),
    truncated: true,
  };
  return { ...changes, objects };
}
