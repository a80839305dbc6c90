import type { IssueChanges, LiveIssue } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import type { ReactNode } from 'react';
import { useIssueBoard } from '../project/context.ts';
import { useMembers, useUserLookup } from '../project/queries.ts';
import { DraftField } from '../ui/draft-field.tsx';
import { Facts } from '../ui/facts.tsx';
import { type Choices, Select } from '../ui/form.tsx';
import { distinct } from '../ui/format.ts';
import { choicesAmong, labelsIn, PRIORITIES, statusChoices } from './words.ts';

/** These are the fields of an issue that can be changed and that hold text. */
type TextField = {
  [Field in keyof IssueChanges]-?: LiveIssue[Field] extends string | null ? Field : never;
}[keyof IssueChanges];

/** An address from a tracker is followed only if it is one of the web. */
const isWebAddress = (url: string): boolean => /^https?:\/\//i.test(url);

export function IssueFields({ issue }: { issue: LiveIssue }): ReactNode {
  const board = useIssueBoard();
  const members = useMembers();
  const userOf = useUserLookup();
  const all = useIssues(board);
  const disabled = !board.canWrite;
  const people = distinct([...members.map(({ id }) => id), issue.assignee ?? []].flat()).map((id): Choices[number] => [
    id,
    userOf(id).name,
  ]);
  const priorities = choicesAmong(
    PRIORITIES,
    all.map(({ priority }) => priority),
  );
  const choice = (field: TextField, label: string, options: Choices): ReactNode => (
    <Select
      className="inline"
      aria-label={label}
      options={options}
      value={issue[field] ?? ''}
      disabled={disabled}
      onChange={({ target }) => board.update(issue.id, { [field]: target.value || null })}
    />
  );
  const typed = (label: string, text: string, onCommit: (text: string) => void, type = 'text'): ReactNode =>
    (text || !disabled) && <DraftField {...{ label, text, onCommit, type, disabled }} placeholder="None" />;
  const links = issue.links.filter(({ url }) => isWebAddress(url));
  return (
    <div className="issue-fields">
      <Facts
        of={{
          Status: choice('status', 'Status', statusChoices(all)),
          Assignee: choice('assignee', 'Assignee', [['', 'Nobody'], ...people]),
          Priority: choice('priority', 'Priority', [['', 'None'], ...priorities]),
          Due: typed(
            'Due',
            issue.due?.slice(0, 10) ?? '',
            (due) => board.update(issue.id, { due: due || null }),
            'date',
          ),
          Type: typed('Type', issue.type ?? '', (type) => board.update(issue.id, { type: type.trim() || null })),
          Labels: typed('Labels', issue.labels.join(', '), (text) =>
            board.update(issue.id, { labels: labelsIn(text) }),
          ),
          Tracker:
            links.length > 0 &&
            links.map(({ tracker, url }) => (
              <a key={tracker} className="clip" href={url} target="_blank" rel="noreferrer">
                {url.replace(/^https?:\/\//i, '')}
              </a>
            )),
        }}
      />
    </div>
  );
}
