import type { Action, Board, LiveIssue, RefusedRecord, Review, User } from '@storeyboard/sdk';
import { useIssues, useLive } from '@storeyboard/sdk/react';
import { type ReactNode, useState } from 'react';
import { formatFieldValue, formatIssueNumber } from '../issues/format.ts';
import { useIssueBoard } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { formatEdit } from '../properties/values.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';

const ACTIONS = { create: 'New issue', update: 'Change to an issue', comment: 'Comment' };

function contentOf(
  record: Action | RefusedRecord,
  issues: LiveIssue[],
  userOf: (id: string) => User,
): [heading: string, content: string] {
  if ('withdraws' in record && record.withdraws)
    return [
      `Taking back ${pluralise(record.withdraws.length, 'edit')}`,
      record.name && `${record.name}: ${formatEdit(record)}`,
    ];
  if (!('kind' in record)) return [`${record.set}.${record.name} of ${record.object}`, formatEdit(record)];
  const issue = record.kind === 'create' ? undefined : issues.find(({ id }) => id === record.issue);
  // In a change an empty value says something: that the field was cleared.
  const fields = Object.entries(record.fields).filter(([, value]) => record.kind === 'update' || String(value ?? ''));
  return [
    ACTIONS[record.kind] + (issue ? `: ${formatIssueNumber(issue)} ${issue.title}` : ''),
    fields.map(([field, value]) => `${field}: ${formatFieldValue(field, value, userOf)}`).join('\n'),
  ];
}

/** What stood in an action's way may have passed, as when its issue has come back from the trash. */
function sendAgain(action: Action, board: Board): void {
  if (action.kind === 'create') board.create({ ...action.fields, id: action.issue });
  else if (action.kind === 'comment') board.comment(action.issue, action.fields);
  else board.update(action.issue, { ...action.fields, seen: action.seen });
}

/** Shows the changes that the server refused, with their content, until their author discards them. */
export function RefusedChanges({ review }: { review?: Review }): ReactNode {
  const board = useIssueBoard();
  const userOf = useUserLookup();
  const issues = useIssues(board);
  const actions = useLive(board, () => board.refused());
  const edits = useLive(review ?? board, () => review?.refused());
  const [isOpen, setIsOpen] = useState(false);
  const refused = [...actions, ...(edits ?? [])];
  if (!refused.length) return null;

  const discard = (ids: string[]): void => {
    for (const id of ids) for (const document of [board, review]) document?.dismiss(id);
    setIsOpen(ids.length < refused.length);
  };
  return (
    <>
      <Notice
        tone="danger"
        action={
          <Button className="small" onClick={() => setIsOpen(true)}>
            Review
          </Button>
        }
      >
        <strong>{pluralise(refused.length, 'change was', 'changes were')} not saved.</strong> {refused.at(-1)?.detail}
      </Notice>
      {isOpen && (
        <Dialog title="Changes that were not saved" isWide onClose={() => setIsOpen(false)}>
          <p className="muted">They stay here until you discard them. Copy what you need, and enter it again.</p>
          {refused.map(({ id, record, code, detail }) => {
            const [heading, content] = contentOf(record, issues, userOf);
            return (
              <div key={id} className="card card-row row top">
                <div className="grow">
                  <h3>{heading}</h3>
                  <p className="prose">{content}</p>
                  <p className="error-text">{detail}</p>
                </div>
                <div className="stack tight">
                  {'kind' in record && board.canWrite && !code.startsWith('invalid') && (
                    <Button
                      onClick={() => {
                        sendAgain(record, board);
                        discard([id]);
                      }}
                    >
                      Send again
                    </Button>
                  )}
                  <Button onClick={() => discard([id])}>Discard</Button>
                </div>
              </div>
            );
          })}
          {refused.length > 1 && (
            <Button className="danger" onClick={() => discard(refused.map(({ id }) => id))}>
              Discard all
            </Button>
          )}
        </Dialog>
      )}
    </>
  );
}
