import { useConflicts, useEdits } from '@storeyboard/sdk/react';
import type { ReactNode } from 'react';
import { useModelName } from '../project/queries.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { download } from '../ui/files.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { useOpenModel } from '../workspace/context.ts';

export function IfcExportDialog({ onClose }: { onClose(): void }): ReactNode {
  const { model, review, revision } = useOpenModel();
  const name = useModelName(model.id);
  const pending = useEdits(review).filter(({ state, saved }) => state === 'pending' && saved).length;
  const conflicts = useConflicts(review).length;
  const save = (): Promise<void> =>
    download(`${name} (reviewed).ifc`, model.ifc(conflicts ? { conflicts: 'skip' } : {}));
  return (
    <FormDialog
      title="Download IFC with the edits"
      action={conflicts ? 'Download without them' : 'Download'}
      onSubmit={save}
      onClose={onClose}
    >
      <p>
        The file of revision {revision.number}, with {pluralise(pending, 'pending edit')} written in. All else stays as
        it was uploaded.
      </p>
      {conflicts > 0 && (
        <Notice tone="warning">
          {pluralise(conflicts, 'conflict is', 'conflicts are')} still open. Disputed edits are left out until someone
          settles them.
        </Notice>
      )}
    </FormDialog>
  );
}
