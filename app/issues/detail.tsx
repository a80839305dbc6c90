import type { LiveIssue } from '@storeyboard/sdk';
import { useIssue } from '@storeyboard/sdk/react';
import { Link2, MapPin, MapPinPlus, SearchX, Target, Trash2, X } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import { Link } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useCan, useIssueBoard, useMe, useProject } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { formatValueWithUnit } from '../properties/values.ts';
import { Button } from '../ui/button.tsx';
import { Collapsible } from '../ui/collapsible.tsx';
import { copyToClipboard } from '../ui/copy.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { DraftField } from '../ui/draft-field.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { Badge, EmptyState, Notice } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { DraftContext, OpenModelContext } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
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

function IssueActions({ issue, onDeleted }: { issue: LiveIssue; onDeleted(): void }): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const me = useMe();
  const can = useCan();
  const setPinning = use(DraftContext)?.setPinning;
  const [isDeleting, setIsDeleting] = useState(false);
  const mayDelete = can('admin') || (board.canWrite && !issue.external && issue.author === me.user.id);
  return (
    <>
      <Button
        icon={Link2}
        label="Copy link"
        onClick={() => copyToClipboard(location.origin + paths.issue(project.id, issue.id))}
      />
      {board.canWrite && (setPinning || issue.expects || mayDelete) && (
        <Menu label="More for this issue">
          {setPinning && (
            <MenuItem icon={MapPinPlus} onSelect={() => setPinning(issue.id)}>
              {issue.pin ? 'Move the pin' : 'Pin it to the model'}
            </MenuItem>
          )}
          {issue.expects && (
            <MenuItem icon={Target} onSelect={() => board.update(issue.id, { expects: null })}>
              Stop expecting a value
            </MenuItem>
          )}
          {mayDelete && (
            <MenuItem icon={Trash2} onSelect={() => setIsDeleting(true)}>
              Delete
            </MenuItem>
          )}
        </Menu>
      )}
      {isDeleting && (
        <FormDialog
          title={`Delete issue ${formatIssueNumber(issue)}?`}
          action="Delete the issue"
          isDangerous
          onSubmit={() => project.issues.delete(issue.id).then(onDeleted)}
          onClose={() => setIsDeleting(false)}
        >
          <p>It is deleted for everyone, with its comments and viewpoints. To keep the record, close it instead.</p>
        </FormDialog>
      )}
    </>
  );
}
