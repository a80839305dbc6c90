import { type IssueFilter, isDone, type LiveIssue } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import { MapPin, Plus, SearchX } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import { BcfMenu } from '../bcf/menu.tsx';
import { useSearchParam, useSelection } from '../navigation/search-params.ts';
import { useCan, useIssueBoard } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { type Choices, SearchField, Select } from '../ui/form.tsx';
import { byName, distinct } from '../ui/format.ts';
import { LongList } from '../ui/long-list.tsx';
import { Empty } from '../ui/states.tsx';
import { OpenModelContext, useIssueDraft, useModelIndex, useOpenModel, useStorey } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { IssueRow } from './row.tsx';
import { statusChoices } from './words.ts';

interface Props {
  current: string | undefined;
  onOpen(issue: LiveIssue): void;
  onNew(): void;
}

/** No status is spelled so, since none may be blank. */
const UNFINISHED = ' ';
const UNFILTERED = { search: '', status: '', place: 'project', assignee: '', label: '' };

export function IssuesPanel(): ReactNode {
  const { model } = useOpenModel();
  const index = useModelIndex();
  const selection = useSelection();
  const storey = useStorey();
  const issue = useSearchParam('issue');
  const { openIssue } = useSelectionActions();
  const { setDraft } = useIssueDraft();
  const onNew = (): void => setDraft({ pin: { model: model.id, ...index.pinOn(selection[0] ?? storey?.id) } });
  return <IssueList current={issue} onOpen={openIssue} onNew={onNew} />;
}

/** Beside a model it lists that model's issues and those that are not pinned; otherwise the whole project's. */
export function IssueList({ current, onOpen, onNew }: Props): ReactNode {
  const board = useIssueBoard();
  const can = useCan();
  const userOf = useUserLookup();
  const model = use(OpenModelContext)?.model.id;
  const storey = useStorey();
  const [chosen, setChosen] = useState({ ...UNFILTERED, status: UNFINISHED });
  const { search, status, place, assignee, label } = chosen;
  const filter: IssueFilter = {
    search: search.trim() || undefined,
    status: status.trim() ? status : undefined,
    assignee: assignee || undefined,
    label: label || undefined,
    model: place === 'project' ? undefined : model,
    within: place === 'storey' ? storey?.id : undefined,
  };
  const belongs = ({ pin }: LiveIssue): boolean => !model || !pin || pin.model === model;
  const all = useIssues(board).filter(belongs);
  const shown = useIssues(board, filter)
    .filter((issue) => belongs(issue) && (status !== UNFINISHED || !isDone(issue.status)))
    .reverse();

  const choice = (field: keyof typeof chosen, name: string, options: Choices): ReactNode =>
    options.length > 1 && (
      <Select
        aria-label={name}
        options={options}
        value={chosen[field]}
        onChange={({ target }) => setChosen({ ...chosen, [field]: target.value })}
      />
    );
  const assignees = distinct(all.flatMap((issue) => issue.assignee ?? [])).map((id): Choices[number] => [
    id,
    userOf(id).name,
  ]);
  const labels = distinct(all.flatMap((issue) => issue.labels)).sort(byName);
  return (
    <>
      <div className="panel-head">
        <div className="row">
          <h2 className="grow">
            Issues <span className="hint">{shown.length.toLocaleString('en')}</span>
          </h2>
          {can('reviewer') && <Button icon={Plus} label="New issue" onClick={onNew} />}
          <BcfMenu filter={filter} model={model} />
        </div>
        <SearchField
          label="Search issues"
          value={search}
          maxLength={200}
          onChange={(text) => setChosen({ ...chosen, search: text })}
        />
        <div className="filters">
          {choice('status', 'Filter by status', [
            [UNFINISHED, 'Unresolved'],
            ['', 'Any status'],
            ...statusChoices(all),
          ])}
          {model &&
            choice('place', 'Filter by place', [
              ['project', 'Anywhere'],
              ['model', 'Pinned'],
              ['storey', 'This storey'],
            ])}
          {choice('assignee', 'Filter by assignee', [['', 'Anyone'], ...assignees])}
          {choice('label', 'Filter by label', [
            ['', 'Any label'],
            ...labels.map((text): Choices[number] => [text, text]),
          ])}
        </div>
      </div>
      {shown.length ? (
        <LongList label="Issues" items={shown} keyOf={({ id }) => id}>
          {(issue) => <IssueRow issue={issue} isCurrent={issue.id === current} onOpen={onOpen} />}
        </LongList>
      ) : all.length ? (
        <Empty
          icon={SearchX}
          title="No issue fits"
          action={<Button onClick={() => setChosen(UNFILTERED)}>Show all</Button>}
        />
      ) : (
        <Empty icon={MapPin} title="No issues yet">
          {can('reviewer')
            ? 'Drop a pin on a plan, or import a BCF file from the menu above.'
            : 'Those that reviewers raise will show here.'}
        </Empty>
      )}
    </>
  );
}
