import './plan.css';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Layers2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { updateSearchParams } from '../navigation/search-params.ts';
import { storeOnDevice } from '../offline/persister.ts';
import { storedPlanKey, useOfflinePrefetch } from '../offline/use-prefetch.ts';
import { Button } from '../ui/button.tsx';
import { EmptyState, LoadError, Loading } from '../ui/states.tsx';
import { useOpenModel, useStorey } from '../workspace/context.ts';
import { InteractivePlan } from './interactive-plan.tsx';

export function PlanView(): ReactNode {
  const { model, revision } = useOpenModel();
  const storey = useStorey();
  const storeyId = storey?.id ?? '';
  const {
    data: plan,
    isPlaceholderData,
    failureReason: error,
  } = useQuery({
    queryKey: ['plan', model.id, storeyId, revision.id],
    queryFn: ({ signal }) => model.plans.get(storeyId, { revision: revision.id, signal }),
    persister: storeOnDevice(storedPlanKey(model.id, storeyId), revision.id),
    // The last plan stays while the next loads, so that changing storey neither flashes nor loses the zoom.
    placeholderData: keepPreviousData,
    enabled: Boolean(storey),
    staleTime: Infinity,
  });
  const isOtherStorey = isPlaceholderData && plan?.storey !== storeyId;
  useOfflinePrefetch(plan?.revision === revision.id);
  const show3d = <Button onClick={() => updateSearchParams({ view: '3d' })}>Open the 3D view</Button>;

  if (!storey)
    return (
      <EmptyState icon={Layers2} title="This model has no storeys" action={show3d}>
        Plans are drawn storey by storey. Its objects are in the tree and in 3D.
      </EmptyState>
    );
  if (error && (!plan || isOtherStorey)) return <LoadError error={error} />;
  if (!plan) return <Loading label="Drawing the plan" />;
  if (!plan.bounds)
    return (
      <EmptyState icon={Layers2} title="Nothing to draw on this storey" action={show3d}>
        It has no rooms, and no walls, columns or stairs at 1.2 m above its floor.
      </EmptyState>
    );
  return (
    <>
      <InteractivePlan plan={plan} bounds={plan.bounds} isStale={isOtherStorey} />
      {plan.revision !== revision.id && (
        <output className="view-tip outdated">
          {error ? 'This plan is of an earlier revision.' : `Drawing the plan of revision ${revision.number}…`}
        </output>
      )}
    </>
  );
}
