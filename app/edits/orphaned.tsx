import { useEdits } from '@storeyboard/sdk/react';
import { type ReactNode, useState } from 'react';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { mayTakeBack, takeBack } from './undo.ts';

/** Offers to take back all orphaned edits. It asks first, because after a wrong upload that is everyone's work. */
export function OrphanedEditsNotice(): ReactNode {
  const { review } = useOpenModel();
  const orphaned = useEdits(review).filter(({ state }) => state === 'orphaned');
  const [isAsking, setIsAsking] = useState(false);
  const count = orphaned.filter((edit) => mayTakeBack(review, edit)).length;
  if (!count) return null;
  const action = (
    <Button className="small" onClick={() => setIsAsking(true)}>
      Take back all
    </Button>
  );
  return (
    <>
      <Notice tone="neutral" action={action}>
        {pluralise(orphaned.length, 'edit is on an object', 'edits are on objects')} that this revision lacks.
      </Notice>
      {isAsking && (
        <FormDialog
          title={`Take back ${pluralise(count, 'edit')}?`}
          action="Take them back"
          isDangerous
          onSubmit={() => takeBack(review, orphaned)}
          onClose={() => setIsAsking(false)}
        >
          <p>
            If you leave them, they are pending again when a later file has their objects. If you take them back, they
            stay only in the history.
          </p>
        </FormDialog>
      )}
    </>
  );
}
