import type { Review } from '@storeyboard/sdk';
import { pluralise } from '../ui/format.ts';
import { notify } from '../ui/toasts.tsx';

/** Undoes the user's last edit and says which it was, since its object may no longer be selected. */
export async function undoLast(review: Review): Promise<void> {
  const [first, ...more] = await review.undo();
  if (!first) notify('There is nothing to undo.');
  else notify(`Undid ${first.name}${more.length ? ` on ${pluralise(more.length + 1, 'object')}` : ''}.`);
}
