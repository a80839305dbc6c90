import type { IssueEvent, LiveIssue } from '@storeyboard/sdk';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useProject } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { formatValueWithUnit } from '../properties/values.ts';
import { formatFieldName } from '../ui/format.ts';
import { QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';

const EVENT_TEXTS: Record<string, string> = {
  created: 'raised it',
  commented: 'commented',
  'comment-changed': 'edited a comment',
  'comment-deleted': 'deleted a comment',
};

const isStructured = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

export function IssueHistory({ issue }: { issue: LiveIssue }): ReactNode {
  const project = useProject();
  const userOf = useUserLookup();
  const history = useQuery({
    queryKey: ['issue-history', issue.id, issue.updatedAt],
    queryFn: () => Array.fromAsync(project.issues.history(issue.id)),
    placeholderData: keepPreviousData,
  });
  const renderChanges = ({ kind, changes }: IssueEvent): ReactNode =>
    kind !== 'created' &&
    Object.entries(changes).map(([field, { from, to }]) => {
      const text = (value: unknown): string =>
        field === 'assignee' && value ? userOf(String(value)).name : formatValueWithUnit(value);
      return (
        <p key={field} className="hint">
          {formatFieldName(field)}
          {isStructured(from) || isStructured(to) ? ' changed' : `: ${text(from)} → ${text(to)}`}
        </p>
      );
    });
  return (
    <QueryResult query={history}>
      {(events) => (
        <ol className="stack tight">
          {[...events.entries()].reverse().map(([number, event]) => (
            <li key={number}>
              {userOf(event.by).name} {EVENT_TEXTS[event.kind] ?? 'changed it'}{' '}
              <span className="hint">
                <Time at={event.at} />
              </span>
              {renderChanges(event)}
            </li>
          ))}
        </ol>
      )}
    </QueryResult>
  );
}
