import type { RevisionSummary } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { pluralise } from '../ui/format.ts';
import { Stats } from '../ui/states.tsx';

/** Shows what a new revision made of the edits that were live when it arrived. */
export function RevisionOutcome({ summary }: { summary: RevisionSummary }): ReactNode {
  const { applied, pending, conflict, orphaned, reidentified } = summary;
  const total = applied + pending + conflict + orphaned;
  return (
    <>
      {total > 0 && (
        <div>
          <p className="hint">Of {pluralise(total, 'edit')}, the author’s file has</p>
          <Stats
            of={[
              ['Adopted', applied, 'good'],
              ['Ignored', pending, 'accent'],
              ['Contradicted', conflict, 'warning'],
              ['Removed', orphaned, 'danger'],
            ]}
          />
        </div>
      )}
      {reidentified > 0 && (
        <p className="hint">{pluralise(reidentified, 'object')} got a new GlobalId. Edits and pins have followed.</p>
      )}
    </>
  );
}
