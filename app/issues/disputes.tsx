import '../properties/properties.css';
import type { Dispute, IssueEvent, LiveIssue } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import { GitCompareArrows } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useIssueBoard, useProject } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { formatFieldName, pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { formatAuthor, formatFieldValue, formatIssueNumber } from './format.ts';
import { useIssueHistory } from './history.tsx';

/** Shows, for each disputed field, every value and its author, with a button that keeps it. */
export function DisputeCards({ issue }: { issue: LiveIssue }): ReactNode {
  return [...Map.groupBy(issue.disputes, ({ field }) => field)].map(([field, disputes]) => (
    <DisputeCard key={field} issue={issue} field={field} disputes={disputes} />
  ));
}

function DisputeCard({ issue, field, disputes }: { issue: LiveIssue; field: string; disputes: Dispute[] }): ReactNode {
  const board = useIssueBoard();
  const userOf = useUserLookup();
  const setsField = ({ changes }: IssueEvent): boolean => field in changes;
  const lastChange = useIssueHistory(issue).data?.findLast(setsField);
  const sides = [
    {
      by: '',
      value: issue[field as keyof LiveIssue],
      place: issue.place,
      source: lastChange ? `${formatAuthor(lastChange, userOf)}, current value` : 'Current value',
    },
    ...disputes.map((dispute) => ({ ...dispute, source: userOf(dispute.by).name })),
  ];
  const name = `Conflict on ${formatFieldName(field).toLowerCase()}`;
  return (
    <section className="conflict" aria-label={name}>
      <header className="row top">
        <GitCompareArrows />
        <h3>{name}</h3>
      </header>
      {sides.map(({ by, value, place, source }) => {
        const text = formatFieldValue(field, value, userOf, place);
        return (
          <div key={by} className="row">
            <div className="grow">
              <strong className="prose disputed-value">{text}</strong>
              <p className="hint">{source}</p>
            </div>
            {board.canWrite && (
              <Button
                className="small"
                label={`Keep ${text}, from ${source}`}
                onClick={() => board.update(issue.id, { [field]: value }, issue)}
              >
                Keep
              </Button>
            )}
          </div>
        );
      })}
    </section>
  );
}

/** Tells a user that a change of theirs came too late, wherever they are, until someone has settled it. */
export function DisputeNotice(): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const [first, ...others] = useIssues(board).filter(({ disputes }) => disputes.some(({ by }) => by === board.user.id));
  if (!first) return null;
  const more = others.length ? ` and ${pluralise(others.length, 'other issue')}` : '';
  return (
    <Notice
      tone="warning"
      action={
        <Link className="button small" to={paths.issue(project.id, first.id)}>
          Show
        </Link>
      }
    >
      <strong>
        Your change to {formatIssueNumber(first)}
        {more} is in conflict.
      </strong>{' '}
      Both values are kept until one is chosen.
    </Notice>
  );
}
