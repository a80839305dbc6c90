import './issues.css';
import { isDone, type LiveIssue } from '@storeyboard/sdk';
import { Boxes, MessageSquare } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUserLookup } from '../project/queries.ts';
import { Avatar } from '../ui/avatar.tsx';
import { formatCode } from '../ui/format.ts';
import { Badge } from '../ui/states.tsx';
import { formatIssueLocation, statusTone } from './format.ts';
import { useIsModelGone } from './use-model-issues.ts';

interface Props {
  issue: LiveIssue;
  isCurrent?: boolean;
  onOpen(issue: LiveIssue): void;
}

export function IssueRow({ issue, isCurrent, onOpen }: Props): ReactNode {
  const userOf = useUserLookup();
  const { number, title, status, priority, assignee, comments, pin, saved, due, objects, disputes } = issue;
  const isModelGone = useIsModelGone(pin);
  const isOverdue = due !== null && !isDone(status) && due.slice(0, 10) < new Date().toISOString().slice(0, 10);
  const badges = [
    disputes.length > 0 && (
      <Badge key="disputes" tone="warning">
        Conflict
      </Badge>
    ),
    status !== 'open' && (
      <Badge key="status" tone={statusTone(status)}>
        {formatCode(status)}
      </Badge>
    ),
    /^(high|critical)$/i.test(priority ?? '') && (
      <Badge key="priority" tone="danger">
        {formatCode(priority ?? '')}
      </Badge>
    ),
    isOverdue && (
      <Badge key="due" tone="danger">
        Overdue
      </Badge>
    ),
    pin?.orphaned && (
      <Badge key="orphaned" tone="warning">
        {isModelGone ? 'Model deleted' : 'Object removed'}
      </Badge>
    ),
    !saved && <Badge key="unsaved">Not sent yet</Badge>,
  ].filter(Boolean);
  return (
    <button type="button" className="item issue-row" aria-current={isCurrent} onClick={() => onOpen(issue)}>
      <span className="issue-number" data-tone={statusTone(status)}>
        {number ?? '·'}
      </span>
      <span className="issue-title">{title}</span>
      <span className="row hint">
        <span className="truncate grow">{formatIssueLocation(issue)}</span>
        {objects.length > 0 && (
          <span className="issue-count" title="Objects">
            <Boxes />
            {objects.length.toLocaleString('en')}
          </span>
        )}
        {comments.length > 0 && (
          <span className="issue-count" title="Comments">
            <MessageSquare />
            {comments.length}
          </span>
        )}
        {assignee && <Avatar user={userOf(assignee)} isSmall />}
      </span>
      {badges.length > 0 && <span className="row wrap">{badges}</span>}
    </button>
  );
}
