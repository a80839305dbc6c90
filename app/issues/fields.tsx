import type { IssueChanges, LiveIssue } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import type { ReactNode } from 'react';
import { useIssueBoard } from '../project/context.ts';
import { useMembers, useUserLookup } from '../project/queries.ts';
import { DescriptionList } from '../ui/description-list.tsx';
import { DraftField } from '../ui/draft-field.tsx';
import { type Choices, Select } from '../ui/form.tsx';
import { unique } from '../ui/format.ts';
import { choicesWithDefaults, PRIORITIES, parseLabels, statusChoices } from './format.ts';

/** These are the fields of an issue that can be changed and that hold text. */
type TextField = {
  [Field in keyof LiveIssue]: LiveIssue[Field] extends string | null ? Field : never;
}[keyof IssueChanges & keyof LiveIssue];

/** A tracker's URL becomes a link only if it uses HTTP or HTTPS. */
const isHttpUrl = (url: string): boolean => /^https?:\/\//i.test(url);

export function IssueFields({ issue }: { issue: LiveIssue }): ReactNode {
  const board = useIssueBoard();
  const members = useMembers();
  const userOf = useUserLookup();
  const all = useIssues(board);
  const disabled = !board.canWrite;
  const people = unique([...members.map(({ id }) => id), issue.assignee ?? []].flat()).map((id): Choices[number] => [
    id,
    userOf(id).name,
  ]);
  const priorities = choicesWithDefaults(
    PRIORITIES,
    all.map(({ priority }) => priority),
  );
  const update = (changes: IssueChanges): void => board.update(issue.id, changes, issue);
  const selectField = (field: TextField, label: string, options: Choices): ReactNode => (
    <Select
      className="inline"
      aria-label={label}
      options={options}
      value={issue[field] ?? ''}
      disabled={disabled}
      onChange={({ target }) => update({ [field]: target.value || null })}
    />
  );
  const textField = (label: string, text: string, onCommit: (text: string) => void, type = 'text'): ReactNode =>
    (text || !disabled) && <DraftField {...{ label, text, onCommit, type, disabled }} placeholder="None" keepsBoth />;
  const links = issue.links.filter(({ url }) => isHttpUrl(url));
  return (
    <div className="issue-fields">
      <DescriptionList
        of={{
          Status: selectField('status', 'Status', statusChoices(all)),
          Assignee: selectField('assignee', 'Assignee', [['', 'Nobody'], ...people]),
          Priority: selectField('priority', 'Priority', [['', 'None'], ...priorities]),
          Due: textField('Due', issue.due?.slice(0, 10) ?? '', (due) => update({ due: due || null }), 'date'),
          Type: textField('Type', issue.type ?? '', (type) => update({ type: type.trim() || null })),
          Labels: textField('Labels', issue.labels.join(', '), (text) => update({ labels: parseLabels(text) })),
          Tracker:
            links.length > 0 &&
            links.map(({ tracker, url }) => (
              <a key={tracker} className="truncate" href={url} target="_blank" rel="noreferrer">
                {url.replace(/^https?:\/\//i, '')}
              </a>
            )),
        }}
      />
    </div>
  );
}
