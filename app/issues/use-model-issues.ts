import { isDone, type LiveIssue, type Pin } from '@storeyboard/sdk';
import { useIssue, useIssues } from '@storeyboard/sdk/react';
import { useMemo } from 'react';
import { useSearchParam, useSelection } from '../navigation/search-params.ts';
import { useIssueBoard } from '../project/context.ts';
import { useModels } from '../project/queries.ts';
import { useOpenModel } from '../workspace/context.ts';

/** Returns the ids of an issue's objects in one model. */
const objectsIn = (model: string, objects: LiveIssue['objects']): string[] =>
  objects.flatMap((named) => (named.model === model ? named.object : []));

/** Returns the issues that are pinned to the open model, or that name objects in it. */
export const useModelIssues = (): LiveIssue[] => useIssues(useIssueBoard(), { model: useOpenModel().model.id });

/** Returns the issues that are pinned to the open model. */
export function usePinnedIssues(): LiveIssue[] {
  const { model } = useOpenModel();
  return useModelIssues().filter(({ pin }) => pin?.model === model.id);
}

/** Returns the open issues that are pinned to an object or directly in it, or that name it. */
export function useOpenIssuesOn(id: string | undefined): LiveIssue[] {
  const { model } = useOpenModel();
  const isOnIt = ({ pin, objects }: LiveIssue): boolean =>
    (pin?.model === model.id && (pin.object === id || pin.path[0] === id)) ||
    objects.some((named) => named.object === id && named.model === model.id);
  return useModelIssues().filter((issue) => id && !isDone(issue.status) && isOnIt(issue));
}

/** Returns how many open issues each object has, on it or within it. */
export function useOpenIssueCounts(): Map<string, number> {
  const { model } = useOpenModel();
  const issues = useModelIssues();
  return useMemo(() => {
    const counts = new Map<string, number>();
    for (const { pin, objects } of issues.filter(({ status }) => !isDone(status))) {
      const pinned = pin?.model === model.id ? [pin.object ?? [], pin.path].flat() : [];
      for (const id of new Set([...pinned, ...objectsIn(model.id, objects)])) counts.set(id, (counts.get(id) ?? 0) + 1);
    }
    return counts;
  }, [issues, model]);
}

/** Returns what the plan and the 3D view highlight: the selection, and the objects that the current issue names. */
export function useHighlighted(): string[] {
  const { model } = useOpenModel();
  const selection = useSelection();
  const objects = useIssue(useIssueBoard(), useSearchParam('issue') ?? '')?.objects;
  return useMemo(() => [...selection, ...objectsIn(model.id, objects ?? [])], [selection, model, objects]);
}

/** The list of models may lag behind a new one, so only the model of an orphaned pin counts as gone. */
export function useIsModelGone(pin: Pin | null | undefined): boolean {
  const { data: models } = useModels();
  return pin?.orphaned === true && models?.some(({ id }) => id === pin.model) === false;
}
