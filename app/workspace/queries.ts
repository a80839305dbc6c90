import type { ModelClient } from '@storeyboard/sdk';
import { keepPreviousData, queryOptions } from '@tanstack/react-query';
import { storeOnDevice } from '../offline/persister.ts';

/** Lists the name and place of every object in a revision. */
export const outlinesQuery = (model: ModelClient, revision: string) =>
  queryOptions({
    queryKey: ['outlines', model.id, revision],
    queryFn: () => Array.fromAsync(model.objects.outlines({ revision })),
    persister: storeOnDevice(`${model.id}/outlines`, revision),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
