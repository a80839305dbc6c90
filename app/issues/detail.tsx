import type { LiveIssue } from '@storeyboard/sdk';
import { useIssue } from '@storeyboard/sdk/react';
import { MapPin, SearchX, Target, X } from 'lucide-react';
import { type ReactNode, use } from 'react';
import { Link } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useIssueBoard, useProject } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { formatValueWithUnit } from '../properties/values.ts';
import { Button } from '../ui/button.tsx';
import { Collapsible } from '../ui/collapsible.tsx';
import { DraftField } from '../ui/draft-field.tsx';
import { Badge, EmptyState, Notice } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { OpenModelContext } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { IssueActions } from './actions.tsx';
import { Comments } from './comments.tsx';
import { IssueFields } from './fields.tsx';
import { formatIssueLocation, formatIssueNumber } from './format.ts';
import { IssueHistory } from './history.tsx';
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
    board.update(id, { title: title.trim() });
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
          <DraftField label="Title" className="issue-heading" text={issue.title} flow="wrap" onCommit={rename} />
        )}
      </header>
      <div className="scroll">
        <div className="block stack tight">
          <IssueLocation issue={issue} />
          {board.canWrite ? (
            <DraftField
              label="Description"
              className="issue-text"
              text={issue.description}
              flow="lines"
              placeholder="Add a description"
              onCommit={(description) => board.update(id, { description })}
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

function IssueLocation({ issue }: { issue: LiveIssue }): ReactNode {
  const project = useProject();
  const isModelOpen = use(OpenModelContext) !== undefined;
  const { pin, expects } = issue;
  const target = pin?.orphaned ? undefined : (pin?.object ?? pin?.space ?? pin?.storey);
  return (
    <>
      <p className="row issue-place">
        <MapPin />
        {isModelOpen && target ? (
          <SelectButton id={target}>{formatIssueLocation(issue)}</SelectButton>
        ) : pin && !isModelOpen ? (
          <Link to={paths.issue(project.id, issue.id)}>{formatIssueLocation(issue)}</Link>
        ) : (
          formatIssueLocation(issue)
        )}
      </p>
      {pin?.orphaned && (
        <Notice tone="warning">The current revision no longer has what this issue is pinned to.</Notice>
      )}
      {expects && (
        <p className="row issue-place" title={expects.set}>
          <Target />
          <span>
            Resolves itself when a revision has {expects.name}: <strong>{formatValueWithUnit(expects.value)}</strong>
          </span>
        </p>
      )}
    </>
  );
}

function SelectButton({ id, children }: { id: string; children: ReactNode }): ReactNode {
  const { select } = useSelectionActions();
  return (
    <button type="button" className="link" title="Show its properties" onClick={() => select([id], { reveal: true })}>
      {children}
    </button>
  );
}
