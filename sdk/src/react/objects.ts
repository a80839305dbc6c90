import { useCallback, useMemo, useState } from 'react';
import type { FileObject, ModelObject } from '../../../core/schemas/objects.ts';
import type { Review } from '../live/review.ts';
import { useAsyncValue } from './async-value.ts';
import { useEdits, useRevision } from './live.ts';

/** A browser fails requests once too many wait. */
const MAX_CONCURRENT_REQUESTS = 24;

/**
 * Loads objects or type objects, applies the live edits, and follows every edit and revision. `objects` is undefined
 * until all have loaded; without a connection `error` is set and the hook keeps trying. The ids are compared by
 * content, so they may be written inline.
 *
 * @example
 * ```tsx
 * import { useObjects } from '@storeyboard/sdk/react';
 *
 * function Selection({ ids }: { ids: string[] }) {
 *   const { objects } = useObjects(review, ids);
 *   return objects?.map(({ id, name }) => <li key={id}>{name}</li>);
 * }
 * ```
 */
export function useObjects(
  review: Review,
  ids: readonly string[],
): { objects: ModelObject[] | undefined; error: Error | undefined } {
  const edits = useEdits(review);
  const loadKey = JSON.stringify([useRevision(review)?.id, ...ids]);
  const load = useCallback(
    async (signal: AbortSignal): Promise<FileObject[]> => {
      const [_revision, ...waiting]: string[] = JSON.parse(loadKey);
      const loaded: FileObject[] = [];
      while (waiting.length && !signal.aborted)
        loaded.push(
          ...(await Promise.all(waiting.splice(0, MAX_CONCURRENT_REQUESTS).map((id) => review.fileObject(id)))),
        );
      return loaded;
    },
    [review, loadKey],
  );
  const { value: loaded, error } = useAsyncValue(load);
  // While a new revision's objects load, the old ones stay, so that a form over them keeps its state.
  const idsKey = JSON.stringify(ids);
  const [last, setLast] = useState<{ review: Review; subject: string; value: FileObject[] }>();
  if (loaded && loaded !== last?.value) setLast({ review, subject: idsKey, value: loaded });
  const value = loaded ?? (!error && last?.review === review && last.subject === idsKey ? last.value : undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: withEdits reads the edits from the review
  const objects = useMemo(() => value?.map((object) => review.withEdits(object)), [review, value, edits]);
  return { objects, error };
}

/**
 * Loads one object or type object, applies the live edits, and follows every edit and revision. `object` is undefined
 * until it has loaded; without a connection `error` is set and the hook keeps trying.
 *
 * @example
 * ```tsx
 * import { useObject } from '@storeyboard/sdk/react';
 *
 * function FireRating({ id }: { id: string }) {
 *   const { object, error } = useObject(review, id);
 *   return <p>{error?.message ?? String(object?.sets.Pset_WallCommon?.FireRating?.value ?? '')}</p>;
 * }
 * ```
 */
export function useObject(review: Review, id: string): { object: ModelObject | undefined; error: Error | undefined } {
  const { objects, error } = useObjects(review, [id]);
  return { object: objects?.[0], error };
}
