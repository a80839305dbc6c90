import { useQuery } from '@tanstack/react-query';
import { isOffline } from '../queries/errors.ts';
import { useOpenModel } from '../workspace/context.ts';
import { readReply, storeReply } from './reply-store.ts';

const MAX_PREFETCHED_STOREYS = 40;
const MAX_PREFETCHED_ROOMS = 300;

export const storedPlanKey = (model: string, storey: string): string => `${model}/plan/${storey}`;

/**
 * Stores the other plans and the rooms' properties in the background, so that the building can be reviewed offline.
 * A failure is not shown: what is missing is fetched when it is opened.
 */
export function useOfflinePrefetch(enabled: boolean): void {
  const { model, review, revision } = useOpenModel();
  useQuery({
    queryKey: ['offline-prefetch', model.id, revision.id],
    async queryFn({ signal }) {
      const storeys = review.storeys().slice(0, MAX_PREFETCHED_STOREYS);
      for (const { id } of storeys) {
        const key = storedPlanKey(model.id, id);
        if ((await readReply(key))?.version === revision.id) continue;
        const plan = await model.plans.get(id, { revision: revision.id, signal });
        await storeReply(key, { version: revision.id, value: plan });
      }
      for (const { id } of [...storeys, ...review.spaces().slice(0, MAX_PREFETCHED_ROOMS)])
        if (!signal.aborted) await review.fileObject(id);
      return null;
    },
    enabled,
    retry: (_failures, error) => isOffline(error),
    staleTime: Infinity,
    notifyOnChangeProps: [],
  });
}
