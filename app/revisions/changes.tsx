import type { Change, Revision } from '@storeyboard/sdk';
import { ArrowLeft, ArrowRight, Equal } from 'lucide-react';
import type { ReactNode } from 'react';
import { updateSearchParams, useSearchParam, useSelection } from '../navigation/search-params.ts';
import { formatValueWithUnit } from '../properties/values.ts';
import { Button } from '../ui/button.tsx';
import { Select } from '../ui/form.tsx';
import { capitalise, classLabel } from '../ui/format.ts';
import { Badge, EmptyState, QueryResult, Stats, type Tone } from '../ui/states.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import { useModelIndex } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { useChanges } from './use-changes.ts';

const CHANGE_BADGES: Record<Change['change'], [label: string, tone: Tone]> = {
  added: ['Added', 'good'],
  removed: ['Removed', 'danger'],
  changed: ['Changed', 'warning'],
  reidentified: ['New id', 'accent'],
};

const MAX_LINES = 6;

export function ChangeList({ revisions }: { revisions: Revision[] }): ReactNode {
  const comparison = useChanges(true);
  const range = { from: useSearchParam('from'), to: useSearchParam('to') };
  const summary = comparison.data?.summary;
  const revisionSelect = (name: 'from' | 'to', label: string): ReactNode => (
    <Select
      aria-label={label}
      options={revisions.map(({ id, number }) => [id, `Revision ${number}`])}
      value={range[name] ?? summary?.[name]}
      onChange={({ target }) =>
        updateSearchParams({ from: summary?.from, to: summary?.to, [name]: target.value }, { replace: true })
      }
    />
  );
  return (
    <>
      <div className="panel-head">
        <div className="row">
          <Button
            icon={ArrowLeft}
            className="back"
            label="Back to the revisions"
            onClick={() => updateSearchParams({ colour: null, from: null, to: null })}
          />
          <h2>Changes</h2>
        </div>
        <div className="row">
          {revisionSelect('from', 'From')}
          <ArrowRight className="muted" />
          {revisionSelect('to', 'To')}
        </div>
        {summary && (
          <Stats
            of={Object.entries(CHANGE_BADGES).map(([kind, [label, tone]]) => [
              label,
              summary[kind as Change['change']],
              tone,
            ])}
          />
        )}
      </div>
      <QueryResult query={comparison}>
        {({ changes }) =>
          changes.length ? (
            <VirtualList label="Changes" items={changes}>
              {(change) => <ChangeRow change={change} />}
            </VirtualList>
          ) : (
            <EmptyState icon={Equal} title="No object differs" />
          )
        }
      </QueryResult>
    </>
  );
}

function describeChange({ attributes = [], place = [], properties = [], moved, reshaped }: Change): string[] {
  const line = (name: string, from: unknown, to: unknown, unit?: string): string =>
    `${name}: ${formatValueWithUnit(from, unit)} → ${formatValueWithUnit(to, unit)}`;
  return [
    capitalise([moved && 'moved', reshaped && 'reshaped'].filter(Boolean).join(' and ')),
    ...attributes.map(({ name, from, to }) => line(capitalise(name), from, to)),
    ...place.map(({ name, from, to }) => line(capitalise(name), from?.name, to?.name)),
    ...properties.map(({ name, from, to, unit }) => line(name, from, to, unit)),
  ].filter(Boolean);
}

function ChangeRow({ change }: { change: Change }): ReactNode {
  const index = useModelIndex();
  const selection = useSelection();
  const { select } = useSelectionActions();
  const [label, tone] = CHANGE_BADGES[change.change];
  const entry = index.get(change.object);
  const isSelected = selection[0] === change.object;
  const lines = describeChange(change);
  const rest = isSelected ? [] : lines.splice(MAX_LINES);
  const show = (): void =>
    entry ? select([entry.id], { reveal: true }) : updateSearchParams(change.storey ? { storey: change.storey } : {});
  return (
    <button type="button" className="item" aria-current={isSelected} onClick={show}>
      <span className="row">
        <span className="truncate grow">{entry?.label ?? change.name ?? classLabel(change.class)}</span>
        <Badge tone={tone}>{label}</Badge>
      </span>
      <span className="hint prose">
        {[[classLabel(change.class), index.get(change.storey)?.label].filter(Boolean).join(' · '), ...lines].join('\n')}
        {rest.length > 0 && `\nand ${rest.length} more`}
      </span>
    </button>
  );
}
