import { isDone, type LiveIssue } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import { useMemo } from 'react';
import { useIssueBoard } from '../project/context.ts';
import { useOpenModel } from '../workspace/context.ts';

/** Returns the issues that are pinned to the open model. */
export const useModelIssues = (): LiveIssue[] => useIssues(useIssueBoard(), { model: useOpenModel().model.id });

/** Returns how many open issues each object has, on it or within it. */
export function useOpenIssueCounts(): Map<string, number> {
  const issues = useModelIssues();
  return useMemo(() => {
    const counts = new Map<string, number>();
    for (const { pin, status } of issues)
      if (pin && !isDone(status))
        for (const id of new Set(pin.object ? [pin.object, ...pin.path] : pin.path))
          counts.set(id, (counts.get(id) ?? 0) + 1);
    return counts;
  }, [issues]);
}
