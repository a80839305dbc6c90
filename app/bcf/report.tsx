import type { BcfImportReport, BcfTopicReport } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { Button } from '../ui/button.tsx';
import { capitalise, pluralise } from '../ui/format.ts';
import { Badge, Notice, Stats, type Tone } from '../ui/states.tsx';
import { Table } from '../ui/table.tsx';

const TONES: Record<BcfTopicReport['outcome'], Tone> = {
  added: 'good',
  updated: 'accent',
  unchanged: 'neutral',
  skipped: 'danger',
};

function renderNotes({ changed, commentsAdded, viewpointsAdded, warnings }: BcfTopicReport): ReactNode {
  const additions = [
    changed.join(', '),
    commentsAdded && pluralise(commentsAdded, 'comment'),
    viewpointsAdded && pluralise(viewpointsAdded, 'viewpoint'),
  ];
  return (
    <>
      <p className="hint">{additions.filter(Boolean).join(' · ')}</p>
      <p className="error-text prose">{warnings.map(({ detail }) => detail).join('\n')}</p>
    </>
  );
}

export function BcfReport({ report, onRestore }: { report: BcfImportReport; onRestore(): Promise<void> }): ReactNode {
  const deleted = report.topics.filter(({ warnings }) => warnings.some(({ code }) => code === 'deleted')).length;
  const warningsFirst = report.topics.toSorted((a, b) => b.warnings.length - a.warnings.length);
  return (
    <>
      <Stats
        of={[
          ['Added', report.added, 'good'],
          ['Updated', report.updated, 'accent'],
          ['Unchanged', report.unchanged],
          ['Skipped', report.skipped, 'danger'],
        ]}
      />
      {report.warnings.length > 0 && (
        <Notice tone="warning">
          <p className="prose">{report.warnings.map(({ detail }) => detail).join('\n')}</p>
        </Notice>
      )}
      {deleted > 0 && (
        <Notice
          tone="warning"
          action={
            <Button className="small" onClick={onRestore}>
              Bring them back
            </Button>
          }
        >
          {pluralise(deleted, 'topic was', 'topics were')} left out, having been deleted here earlier.
        </Notice>
      )}
      <Table headers={['Topic', 'Outcome', 'Notes']} items={warningsFirst}>
        {(topic) => ({
          title: topic.title,
          outcome: <Badge tone={TONES[topic.outcome]}>{capitalise(topic.outcome)}</Badge>,
          notes: renderNotes(topic),
        })}
      </Table>
    </>
  );
}
