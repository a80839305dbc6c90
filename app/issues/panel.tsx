import { type IssueFilter, isDone, type LiveIssue } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import { MapPin, Plus, SearchX } from 'lucide-react';
import { type ReactNode, use, useState } from 'react';
import { BcfMenu } from '../bcf/menu.tsx';
import { useSearchParam } from '../navigation/search-params.ts';
import { useCan, useIssueBoard } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { type Choices, SearchField, Select } from '../ui/form.tsx';
import { compareNames, unique } from '../ui/format.ts';
import { EmptyState } from '../ui/states.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import { OpenModelContext, useStorey } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { statusChoices } from './format.ts';
import { IssueRow } from './row.tsx';
import { useNewIssue } from './use-new-issue.ts';

interface Props {
  current: string | undefined;
  onOpen(issue: LiveIssue): void;
  onNew(): void;
}

/** This filter value cannot clash with a status, since no status may be blank. */
const UNRESOLVED = ' ';
const NO_FILTERS = { search: '', status: '', place: 'project', assignee: '', label: '' };

export function IssuesPanel(): ReactNode {
  const issue = useSearchParam('issue');
  const { openIssue } = useSelectionActions();
  const onNew = useNewIssue();
  return <IssueList current={issue} onOpen={openIssue} onNew={onNew} />;
}

/** Lists the project's issues. While a model is open, it leaves out those that are only about other models. */
export function IssueList({ current, onOpen, onNew }: Props): ReactNode {
  const board = useIssueBoard();
  const can = useCan();
  const userOf = useUserLookup();
  const model = use(OpenModelContext)?.model.id;
  const storey = useStorey();
  const [filters, setFilters] = useState({ ...NO_FILTERS, status: UNRESOLVED });
  const { search, status, place, assignee, label } = filters;
  const filter: IssueFilter = {
    search: search.trim() || undefined,
    status: status.trim() ? status : undefined,
    assignee: assignee || undefined,
    label: label || undefined,
    model: place === 'project' ? undefined : model,
    within: place === 'storey' ? storey?.id : undefined,
  };
  const isInScope = ({ pin, objects }: LiveIssue): boolean =>
    !model || !pin || pin.model === model || objects.some((named) => named.model === model);
  const all = useIssues(board).filter(isInScope);
  const shown = useIssues(board, filter)
    .filter((issue) => isInScope(issue) && (status !== UNRESOLVED || !isDone(issue.status)))
    .reverse();

  const filterSelect = (field: keyof typeof filters, name: string, options: Choices): ReactNode =>
    options.length > 1 && (
      <Select
        aria-label={name}
        options={options}
        value={filters[field]}
        onChange={({ target }) => setFilters({ ...filters, [field]: target.value })}
      />
    );
  const assignees = unique(all.flatMap((issue) => issue.assignee ?? [])).map((id): Choices[number] => [
    id,
    userOf(id).name,
  ]);
  const labels = unique(all.flatMap((issue) => issue.labels)).sort(compareNames);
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
          onChange={(text) => setFilters({ ...filters, search: text })}
        />
        <div className="filters">
          {filterSelect('status', 'Filter by status', [
            [UNRESOLVED, 'Unresolved'],
            ['', 'Any status'],
            ...statusChoices(all),
          ])}
          {model &&
            filterSelect('place', 'Filter by place', [
              ['project', 'Anywhere'],
              ['model', 'Pinned'],
              ['storey', 'This storey'],
            ])}
          {filterSelect('assignee', 'Filter by assignee', [['', 'Anyone'], ...assignees])}
          {filterSelect('label', 'Filter by label', [
            ['', 'Any label'],
            ...labels.map((text): Choices[number] => [text, text]),
          ])}
        </div>
      </div>
      {shown.length ? (
        <VirtualList label="Issues" items={shown} keyOf={({ id }) => id}>
          {(issue) => <IssueRow issue={issue} isCurrent={issue.id === current} onOpen={onOpen} />}
        </VirtualList>
      ) : all.length ? (
        <EmptyState
          icon={SearchX}
          title="No issue fits"
          action={<Button onClick={() => setFilters(NO_FILTERS)}>Show all</Button>}
        />
      ) : (
        <EmptyState icon={MapPin} title="No issues yet">
          {can('reviewer')
            ? 'Drop a pin on a plan, or import a BCF file from the menu above.'
            : 'Those that reviewers raise will show here.'}
        </EmptyState>
      )}
    </>
  );
}
