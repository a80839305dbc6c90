import { type IssueNote, isDone, type RaisedIssues } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import type { ReactNode } from 'react';
import { useCan, useIssueBoard } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { notify } from '../ui/toasts.tsx';

const MAX_NAMED_ISSUES = 5;
/** For these reasons a check leaves issues open, and only a person can tell whether they are done with. */
const LEFT_OPEN: IssueNote['reason'][] = ['objects-missing', 'specification-changed', 'specification-missing'];

export const summaryOf = ({ created, updated, resolved, unchanged }: RaisedIssues): string =>
  `${pluralise(created.length, 'issue')} raised, ${updated.length} updated, ${resolved.length} resolved, ${unchanged.length} unchanged.`;

function Note({ note: { reason, detail, issues: ids } }: { note: IssueNote }): ReactNode {
  const can = useCan();
  const board = useIssueBoard();
  const isLeftOpen = LEFT_OPEN.includes(reason);
  const wanted = new Set(ids);
  const issues = useIssues(board).filter(({ id, status }) => wanted.has(id) && !(isLeftOpen && isDone(status)));
  const count = isLeftOpen ? issues.length : ids.length;
  if (!count) return null;
  const close = (): void => {
    for (const { id } of issues) board.update(id, { status: 'closed' });
    const onUndo = (): void => {
      for (const { id, status } of issues) board.update(id, { status });
    };
    notify(`Closed ${pluralise(count, 'issue')}.`, { onUndo });
  };
  return (
    <Notice tone={isLeftOpen ? 'warning' : 'neutral'}>
      <div className="stack tight">
        <p>
          <strong>{pluralise(count, 'issue')}.</strong> {detail}
        </p>
        <div className="hint">
          {issues.slice(0, MAX_NAMED_ISSUES).map(({ id, number, title }) => (
            <p key={id} className="truncate" title={title}>
              #{number} {title}
            </p>
          ))}
          {issues.length > MAX_NAMED_ISSUES && <p>And {issues.length - MAX_NAMED_ISSUES} more.</p>}
        </div>
        {isLeftOpen && can('reviewer') && (
          <div className="row">
            <Button className="small" onClick={close}>
              Close {pluralise(count, 'issue')}
            </Button>
          </div>
        )}
      </div>
    </Notice>
  );
}

/** Tells what a check did with issues, and why it kept, moved or left open some of them. */
export function RaisedIssuesView({ raised }: { raised: RaisedIssues }): ReactNode {
  return (
    <>
      <p className="muted">{summaryOf(raised)}</p>
      {raised.notes.map((note) => (
        <Note key={note.reason} note={note} />
      ))}
    </>
  );
}
