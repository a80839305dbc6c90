import type { Revision } from '@storeyboard/sdk';
import { useQueryClient } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { FormDialog } from '../ui/dialog.tsx';
import { formatFileSize } from '../ui/format.ts';
import { notify } from '../ui/toasts.tsx';
import { useOpenModel } from '../workspace/context.ts';

interface Props<Shown> {
  revision: Shown;
  onClose(): void;
}

export function RestoreRevisionDialog({
  revision: { id, number },
  onClose,
}: Props<Pick<Revision, 'id' | 'number'>>): ReactNode {
  const { model } = useOpenModel();
  return (
    <FormDialog
      title={`Go back to revision ${number}?`}
      action="Restore it"
      onSubmit={() => model.revisions.restore(id)}
      onClose={onClose}
    >
      <p>
        Its file becomes current again for everyone, as a new revision. Edits and pins will be as if the later files had
        never come, and work done since is kept.
      </p>
    </FormDialog>
  );
}

export function DeleteRevisionDialog({
  revision: { id, number, filename, size },
  onClose,
}: Props<Revision>): ReactNode {
  const { model } = useOpenModel();
  const queries = useQueryClient();
  const remove = async (): Promise<void> => {
    await model.revisions.delete(id);
    notify(`Deleted revision ${number}.`);
    for (const name of ['revisions', 'changes']) await queries.invalidateQueries({ queryKey: [name, model.id] });
  };
  return (
    <FormDialog
      title={`Delete revision ${number}?`}
      action="Delete for good"
      isDangerous
      onSubmit={remove}
      onClose={onClose}
    >
      <p>
        {filename} ({formatFileSize(size)}) does not go to the trash. It can no longer be restored or compared, and
        sheets that were exported from it can no longer be imported as they are. Edits and issues stay.
      </p>
    </FormDialog>
  );
}
