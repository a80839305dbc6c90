import { useEdits } from '@storeyboard/sdk/react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useUserLookup } from '../project/queries.ts';
import { QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { formatEdit, formatValueWithUnit } from './values.ts';

export function ObjectHistory({ id }: { id: string }): ReactNode {
  const userOf = useUserLookup();
  const { model, review } = useOpenModel();
  const saved = useEdits(review).filter((edit) => edit.object === id && edit.saved);
  const history = useQuery({
    queryKey: ['object-history', model.id, id, saved.map((edit) => edit.id)],
    queryFn: () => Array.fromAsync(model.edits.history({ object: id })),
    placeholderData: keepPreviousData,
  });
  return (
    <QueryResult query={history}>
      {(entries) => (
        <ol className="stack tight" aria-label="History">
          {entries.toReversed().map((entry) => (
            <li key={entry.id}>
              <p title={entry.set}>
                {entry.name}: <span className="muted">{formatValueWithUnit(entry.before, entry.unit)} →</span>{' '}
                {formatEdit(entry, entry.unit)}
              </p>
              <p className="hint">
                {userOf(entry.by).name}, <Time at={entry.at} />
              </p>
            </li>
          ))}
          {!entries.length && <li className="hint">Nobody has edited it.</li>}
        </ol>
      )}
    </QueryResult>
  );
}
