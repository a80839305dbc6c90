import { allows, type LiveEdit, type Review } from '@storeyboard/sdk';
import { pluralise } from '../ui/format.ts';
import { notify } from '../ui/toasts.tsx';

/** Names edits in a few words, since their objects may not be selected. */
export function describeEdits(edits: LiveEdit[]): string {
  const [{ name, source, step }] = edits as [LiveEdit];
  if (source && edits.every((edit) => edit.step === step)) return `the import of ${pluralise(edits.length, 'edit')}`;
  if (edits.some((edit) => edit.name !== name)) return pluralise(edits.length, 'edit');
  const objects = new Set(edits.map(({ object }) => object)).size;
  return objects > 1 ? `${name} on ${pluralise(objects, 'object')}` : name;
}

export const mayTakeBack = (review: Review, { by }: LiveEdit): boolean =>
  review.canWrite && (by === review.user.id || allows(review.role, 'admin'));

export async function undoLast(review: Review): Promise<void> {
  const edits = await review.undo();
  notify(
    edits.length
      ? `Undid ${describeEdits(edits)}.`
      : 'There is nothing to undo. Earlier work can be taken back in Edits.',
  );
}

export function redoLast(review: Review): void {
  const edits = review.redo();
  notify(edits.length ? `Redid ${describeEdits(edits)}.` : 'There is nothing to redo.');
}

/** Withdraws those of the edits that the user may, and says how many it had to leave. */
export function takeBack(review: Review, edits: LiveEdit[]): void {
  const taken = review.withdraw(edits.filter((edit) => mayTakeBack(review, edit)));
  const left = edits.length - taken.length;
  const done = taken.length ? `Took back ${describeEdits(taken)}.` : 'There is nothing to take back.';
  notify(left ? `${done} Left ${pluralise(left, 'edit')} that only their authors or an admin can take back.` : done);
}
