import { uniqueObjects } from '../../../core/issues.ts';
import { formatCount, LIMITS } from '../../../core/limits.ts';
import type { IssueObject } from '../../../core/schemas/issues.ts';
import type { FoundInModels, TopicMerge } from './topic-merge.ts';

/**
 * Returns the issue's new `objects`, if the topic adds any, and reports those that it leaves out. A file never removes
 * one. A viewpoint that was seen before adds nothing, unless the issue still waits for its model.
 */
export function mergedObjects(merge: TopicMerge, found: FoundInModels): IssueObject[] | undefined {
  const { existing, state, report } = merge;
  const pinnedIn = (existing?.pin ?? found.pin?.pin)?.model;
  const stored = existing?.objects ?? [];
  const storedIds = new Set(stored.map(({ object }) => object));
  const added: IssueObject[] = [];
  const missing = new Set<string>();
  for (const { viewpoint, ids } of found.selections) {
    if (state.importedViewpoints?.includes(viewpoint) && merge.history().hadObjects) continue;
    for (const object of ids) {
      if (storedIds.has(object)) continue;
      const models = found.modelsById.get(object) ?? [];
      const model = models.find((id) => id === pinnedIn) ?? models[0];
      if (model) added.push({ model, object });
      else missing.add(object);
    }
  }
  const all = uniqueObjects([...stored, ...added]);
  // A topic of which no model has anything is reported as not pinned.
  if (missing.size && (added.length || !found.isUnplaced))
    report.warnings.push({
      code: 'objects-not-found',
      detail: `No model has ${formatCount(missing.size)} of the selected components, so the issue's objects lack them.`,
    });
  if (all.length > LIMITS.issueObjects)
    report.warnings.push({
      code: 'too-large',
      detail: `An issue names at most ${formatCount(LIMITS.issueObjects)} objects. The rest of the selection was left out of them.`,
    });
  const value = all.slice(0, LIMITS.issueObjects);
  return value.length > stored.length ? value : undefined;
}
