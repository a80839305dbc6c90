import type { EditEvent, HistoryEntry } from '@storeyboard/sdk';
import { useEdits, useStatus } from '@storeyboard/sdk/react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useUserLookup } from '../project/queries.ts';
import { QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { formatEdit, formatValueWithUnit } from './values.ts';

const EVENT_TEXTS: Record<EditEvent['kind'], string> = {
  conflict: 'In conflict',
  pending: 'Pending again',
  applied: 'Adopted',
  orphaned: 'Object removed',
  replaced: 'Replaced',
  kept: 'Kept',
  withdrawn: 'Withdrawn',
  retired: 'Left the live edits',
  returned: 'Came back',
};

const originOf = ({ source, settles }: HistoryEntry): string =>
  [source ? 'Imported' : '', settles ? 'Settled a conflict' : ''].filter(Boolean).join(' · ');

export function ObjectHistory({ id }: { id: string }): ReactNode {
  const userOf = useUserLookup();
  const { model, review } = useOpenModel();
  const saved = useEdits(review).filter((edit) => edit.object === id && edit.saved);
  const { unsaved } = useStatus(review);
  const history = useQuery({
    // A withdrawal hides its edit before the server has it, so the history is read again once it is saved.
    queryKey: ['object-history', model.id, id, saved.map((edit) => [edit.id, edit.state]), unsaved === 0],
    queryFn: () => Array.fromAsync(model.edits.history({ object: id })),
    placeholderData: keepPreviousData,
  });
  const describe = ({ kind, by, revision }: EditEvent): string => {
    if (!by) return `${EVENT_TEXTS[kind]} in revision ${revision}`;
    if (kind === 'conflict') return EVENT_TEXTS.conflict;
    return EVENT_TEXTS[kind] + (['replaced', 'kept', 'withdrawn'].includes(kind) ? ` by ${userOf(by).name}` : '');
  };
  return (
    <QueryResult query={history}>
      {(entries) => (
        <ol className="stack tight" aria-label="History">
          {entries.toReversed().map((entry) => (
            <li key={entry.id}>
              <p title={entry.set}>
                {entry.name}: <span className="muted">{formatValueWithUnit(entry.before, entry.unit)} →</span>{' '}
                {entry.events.at(-1)?.kind === 'withdrawn' ? (
                  <s>{formatEdit(entry, entry.unit)}</s>
                ) : (
                  formatEdit(entry, entry.unit)
                )}
              </p>
              <p className="hint">
                {userOf(entry.by).name}, <Time at={entry.at} />
                {originOf(entry) && ` · ${originOf(entry)}`}
              </p>
              {entry.events.length > 0 && <p className="hint">{entry.events.map(describe).join(' → ')}</p>}
            </li>
          ))}
          {!entries.length && <li className="hint">Nobody has edited it.</li>}
        </ol>
      )}
    </QueryResult>
  );
}
