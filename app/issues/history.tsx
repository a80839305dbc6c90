import type { IssueEvent, LiveIssue } from '@storeyboard/sdk';
import { keepPreviousData, type UseQueryResult, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useProject } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { formatFieldName } from '../ui/format.ts';
import { QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { formatAuthor, formatFieldValue } from './format.ts';

const EVENT_TEXTS: Record<string, string> = {
  created: 'raised it',
  commented: 'commented',
  'comment-changed': 'edited a comment',
  'comment-deleted': 'deleted a comment',
  disputed: 'made a conflicting change',
  settled: 'settled a conflict',
};

const isStructured = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);

export function useIssueHistory({ id, updatedAt, version }: LiveIssue): UseQueryResult<IssueEvent[]> {
  const project = useProject();
  return useQuery({
    queryKey: ['issue-history', id, updatedAt, version],
    queryFn: () => Array.fromAsync(project.issues.history(id)),
    placeholderData: keepPreviousData,
  });
}

export function IssueHistory({ issue }: { issue: LiveIssue }): ReactNode {
  const userOf = useUserLookup();
  const history = useIssueHistory(issue);
  const renderChanges = ({ kind, changes, disputed = {}, settled = [] }: IssueEvent): ReactNode => {
    const text = (field: string, value: unknown): string => formatFieldValue(field, value, userOf);
    const lines = [
      ...Object.entries(kind === 'created' ? {} : changes).map(([field, { from, to }]) => [
        field,
        isStructured(from) || isStructured(to) ? ' changed' : `: ${text(field, from)} → ${text(field, to)}`,
      ]),
      ...Object.entries(disputed).map(([field, value]) => [
        field,
        isStructured(value) ? '' : `: ${text(field, value)}`,
      ]),
      ...settled.map((field) => [field, '']),
    ];
    return lines.map(([field = '', detail]) => (
      <p key={field} className="hint">
        {formatFieldName(field)}
        {detail}
      </p>
    ));
  };
  return (
    <QueryResult query={history}>
      {(events) => (
        <ol className="stack tight">
          {[...events.entries()].reverse().map(([number, event]) => (
            <li key={number}>
              {formatAuthor(event, userOf)} {EVENT_TEXTS[event.kind] ?? 'changed it'}{' '}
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
