import type { Revision, RevisionSummary } from '@storeyboard/sdk';
import { type ReactNode, useState } from 'react';
import { useCan } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice, Stats } from '../ui/states.tsx';
import { RestoreRevisionDialog } from './dialogs.tsx';

/** Shows what a new revision made of the edits and pins that were there when it arrived. */
export function RevisionOutcome({ revision: { summary, current, restoredFrom } }: { revision: Revision }): ReactNode {
  if (!summary) return null;
  const { applied, pending, conflict, orphaned, reidentified, returned, notReturned, orphanedPins, previous } = summary;
  const total = applied + pending + conflict + orphaned;
  return (
    <>
      {restoredFrom && <p className="hint">This is the file of revision {restoredFrom}, restored.</p>}
      {current && previous?.unrelated && <UnrelatedFileWarning previous={previous} />}
      {total > 0 && (
        <div>
          <p className="hint">Of {pluralise(total, 'edit')}, the author’s file has</p>
          <Stats
            of={[
              ['Adopted', applied, 'good'],
              [restoredFrom ? 'Pending' : 'Ignored', pending, 'accent'],
              ['Contradicted', conflict, 'warning'],
              ['Removed', orphaned, 'danger'],
            ]}
          />
        </div>
      )}
      {!!returned && !restoredFrom && (
        <p className="hint">
          This file has lost {pluralise(returned, 'correction')} that an earlier one had adopted, now pending again.
        </p>
      )}
      {!!notReturned && (
        <p className="error-text">
          {pluralise(notReturned, 'adopted correction')} could not come back, because the model has no room for more
          edits.
        </p>
      )}
      {!!orphanedPins && (
        <p className="hint">
          {pluralise(orphanedPins, 'pin has lost its', 'pins have lost their')} place in this file.
        </p>
      )}
      {reidentified > 0 && !restoredFrom && (
        <p className="hint">{pluralise(reidentified, 'object')} got a new GlobalId. Edits and pins have followed.</p>
      )}
    </>
  );
}

function UnrelatedFileWarning({ previous }: { previous: NonNullable<RevisionSummary['previous']> }): ReactNode {
  const can = useCan();
  const [isRestoring, setIsRestoring] = useState(false);
  const { number, objects, sharedObjects } = previous;
  return (
    <Notice tone="warning">
      <div className="stack tight">
        <p>
          <strong>Is this the right file?</strong> It has{' '}
          {sharedObjects ? `only ${sharedObjects.toLocaleString('en')}` : 'none'} of the {pluralise(objects, 'object')}{' '}
          of revision {number}.
        </p>
        {can('editor') && (
          <Button className="small" onClick={() => setIsRestoring(true)}>
            Go back to revision {number}
          </Button>
        )}
      </div>
      {isRestoring && <RestoreRevisionDialog revision={previous} onClose={() => setIsRestoring(false)} />}
    </Notice>
  );
}
