import type { FileObject, ModelObject, Plan, Sets } from '@storeyboard/sdk';
import { useEdits } from '@storeyboard/sdk/react';
import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { storeOnDevice } from '../../offline/persister.ts';
import { useOpenModel } from '../../workspace/context.ts';

function toFileObject({ sets, ...object }: ModelObject): FileObject {
  const part = (isInherited: boolean): Sets =>
    Object.fromEntries(
      Object.entries(sets).map(([name, properties]) => [
        name,
        Object.fromEntries(Object.entries(properties).filter(([, { source }]) => (source === 'type') === isInherited)),
      ]),
    );
  return { ...object, own: part(false), inherited: part(true) };
}

/** Returns the plan's rooms with the live edits applied. They are fetched as one list, not room by room. */
export function useRooms({ storey, revision }: Plan): ModelObject[] | undefined {
  const { model, review } = useOpenModel();
  const edits = useEdits(review);
  const { data } = useQuery({
    queryKey: ['rooms', model.id, storey, revision],
    queryFn: () => Array.fromAsync(model.objects.list({ class: 'IfcSpace', within: storey, revision }), toFileObject),
    persister: storeOnDevice(`${model.id}/rooms/${storey}`, revision),
    // An earlier revision's rooms can stand in while these load, but another storey's cannot.
    placeholderData: (previous, query) => (query?.queryKey[2] === storey ? previous : undefined),
    staleTime: Infinity,
  });
  // biome-ignore lint/correctness/useExhaustiveDependencies: withEdits reads the edits from the review
  return useMemo(() => data?.map((room) => review.withEdits(room)), [review, data, edits]);
}
