import type { Change, ChangeSummary } from '@storeyboard/sdk';
import { skipToken, type UseQueryResult, useQuery } from '@tanstack/react-query';
import { useSearchParam } from '../navigation/search-params.ts';
import { useOpenModel } from '../workspace/context.ts';

interface RevisionComparison {
  summary: ChangeSummary;
  changes: Change[];
}

/** A large comparison takes many requests, so it outlasts a look at something else. */
const CACHE_TIME_MS = 5 * 60_000;

/** Compares the revisions that the URL names: by default the current one and the one before it. */
export function useChanges(enabled: boolean): UseQueryResult<RevisionComparison> {
  const { model, revision } = useOpenModel();
  const range = { from: useSearchParam('from'), to: useSearchParam('to') ?? revision.id };
  const compare = async (): Promise<RevisionComparison> => ({
    summary: await model.changes.summary(range),
    changes: await Array.fromAsync(model.changes.list(range)),
  });
  return useQuery({
    // A disabled query would still return what is cached under its key.
    queryKey: ['changes', model.id, enabled && range],
    queryFn: enabled ? compare : skipToken,
    staleTime: Infinity,
    gcTime: CACHE_TIME_MS,
  });
}
