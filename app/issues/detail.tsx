import { useIssue } from '@storeyboard/sdk/react';
import { SearchX, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { useIssueBoard } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { Collapsible } from '../ui/collapsible.tsx';
import { DraftField } from '../ui/draft-field.tsx';
import { Badge, EmptyState } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { IssueActions } from './actions.tsx';
import { Comments } from './comments.tsx';
import { DisputeCards } from './disputes.tsx';
import { IssueFields } from './fields.tsx';
import { formatIssueNumber } from './format.ts';
import { IssueHistory } from './history.tsx';
import { IssueLocation } from './location.tsx';
import { Viewpoints } from './viewpoints.tsx';

interface Props {
  id: string;
  onClose(): void;
}

export function IssueDetail({ id, onClose }: Props): ReactNode {
  const board = useIssueBoard();
  const userOf = useUserLookup();
  const issue = useIssue(board, id);
  if (!issue)
    return (
      <EmptyState icon={SearchX} title="There is no such issue" action={<Button onClick={onClose}>Close</Button>}>
        It may have been deleted.
      </EmptyState>
    );
  const rename = (title: string): void => {
    if (!title.trim()) throw new Error('An issue needs a title.');
    board.update(id, { title: title.trim() }, issue);
  };
  return (
    <>
      <header className="panel-head details-head">
        <div className="row">
          <span className="hint truncate grow">
            {formatIssueNumber(issue)} · {userOf(issue.author).name}
            {issue.external && ' (external)'}, <Time at={issue.createdAt} />
          </span>
          {!issue.saved && <Badge>Not sent yet</Badge>}
          <IssueActions issue={issue} onDeleted={onClose} />
          <Button icon={X} label="Close the issue’s details" onClick={onClose} />
        </div>
        <h2 className={board.canWrite ? 'visually-hidden' : undefined}>{issue.title}</h2>
        {board.canWrite && (
          <DraftField
            label="Title"
            className="issue-heading"
            text={issue.title}
            flow="wrap"
            keepsBoth
            onCommit={rename}
          />
        )}
      </header>
      <div className="scroll">
        <DisputeCards issue={issue} />
        <div className="block stack tight">
          <IssueLocation issue={issue} />
          {board.canWrite ? (
            <DraftField
              label="Description"
              className="issue-text"
              text={issue.description}
              flow="lines"
              placeholder="Add a description"
              keepsBoth
              onCommit={(description) => board.update(id, { description }, issue)}
            />
          ) : (
            issue.description && <p className="prose">{issue.description}</p>
          )}
          <IssueFields issue={issue} />
        </div>
        <Viewpoints issue={issue} />
        <Comments issue={issue} />
        {issue.number !== null && (
          <Collapsible title="History">
            <IssueHistory issue={issue} />
          </Collapsible>
        )}
      </div>
    </>
  );
}
