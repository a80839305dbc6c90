import type { Review } from '@storeyboard/sdk';
import { useLive, useReview, useStatus } from '@storeyboard/sdk/react';
import { type ReactNode, useEffect } from 'react';
import { Link, useParams } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useMe, useProject } from '../project/context.ts';
import { useModels } from '../project/queries.ts';
import { UnsentEditsInTrash } from '../trash/unsent-edits.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';

const keyOf = (user: string, model: string): string => `storeyboard-unsent-1 ${model} ${user}`;

function withStorage<Result>(work: (storage: Storage) => Result): Result | undefined {
  try {
    return work(localStorage);
  } catch {
    return undefined;
  }
}

/** Lists the models, of any project, that have waiting or refused edits of this user. */
const flaggedModels = (user: string): string[] =>
  (withStorage(Object.keys) ?? []).flatMap((key) => key.split(' ', 2).filter((model) => key === keyOf(user, model)));

/** Records whether a model has waiting or refused edits, so that they are not forgotten when the user leaves it. */
export function useUnsentEditsFlag(model: string, review: Review): { unsaved: number; refused: number } {
  const { unsaved } = useStatus(review);
  const refused = useLive(review, () => review.refused()).length;
  const key = keyOf(review.user.id, model);
  const hasAny = unsaved + refused > 0;
  useEffect(() => {
    withStorage((storage) => (hasAny ? storage.setItem(key, '1') : storage.removeItem(key)));
  }, [key, hasAny]);
  return { unsaved, refused };
}

/** Sends the waiting edits of the models that are not open, and says so for as long as there are any. */
export function UnsentEditsOfOtherModels(): ReactNode {
  const models = useModels();
  const me = useMe();
  const { model: open } = useParams();
  if (!models.data) return null;
  return flaggedModels(me.user.id).map((id) => {
    const model = models.data.find((listed) => listed.id === id);
    if (model) return id !== open && <BackgroundSync key={id} model={id} name={model.name} />;
    const dismiss = (): void => withStorage((storage) => storage.removeItem(keyOf(me.user.id, id)));
    return <UnsentEditsInTrash key={id} model={id} onDismiss={dismiss} />;
  });
}

function BackgroundSync({ model, name }: { model: string; name: string }): ReactNode {
  const { review } = useReview(useProject().id, model);
  return review && <UnsentEditsNotice model={model} name={name} review={review} />;
}

function UnsentEditsNotice({ model, name, review }: { model: string; name: string; review: Review }): ReactNode {
  const project = useProject();
  const { unsaved, refused } = useUnsentEditsFlag(model, review);
  if (!unsaved && !refused) return null;
  return (
    <Notice tone={refused ? 'danger' : 'warning'} action={<Link to={paths.model(project.id, model)}>Open {name}</Link>}>
      {pluralise(refused || unsaved, 'edit')} of {name}{' '}
      {refused ? 'could not be saved.' : 'will be sent when you are online.'}
    </Notice>
  );
}
