import type { Finding } from '@storeyboard/sdk';
import { useEdits } from '@storeyboard/sdk/react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { CircleCheck } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useSelection } from '../navigation/search-params.ts';
import { storeOnDevice } from '../offline/persister.ts';
import { type Choices, Select } from '../ui/form.tsx';
import { formatCode } from '../ui/format.ts';
import { EmptyState, QueryResult } from '../ui/states.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import { useModelIndex, useOpenModel } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';

export function FindingsPanel(): ReactNode {
  const { model, review, revision } = useOpenModel();
  const saved = useEdits(review).filter((edit) => edit.saved);
  const findings = useQuery({
    // An edit can remove a finding, or cause one.
    queryKey: ['findings', model.id, revision.id, saved.length, saved.at(-1)?.id],
    queryFn: () => Array.fromAsync(model.findings()),
    persister: storeOnDevice(`${model.id}/findings`),
    placeholderData: keepPreviousData,
  });
  const [chosen, setChosen] = useState('');
  const byCode = Map.groupBy(findings.data ?? [], ({ code }) => code);
  const codes: Choices = [...byCode].map(([code, { length }]) => [code, `${formatCode(code)} (${length})`]);
  return (
    <>
      <div className="panel-head">
        <div className="row">
          <h2>
            Findings <span className="hint">{findings.data?.length.toLocaleString('en')}</span>
          </h2>
        </div>
        {codes.length > 1 && (
          <Select
            aria-label="Filter by kind"
            options={[['', 'All kinds'], ...codes]}
            value={chosen}
            onChange={({ target }) => setChosen(target.value)}
          />
        )}
      </div>
      <QueryResult query={findings}>
        {(all) =>
          all.length ? (
            <VirtualList label="Findings" items={byCode.get(chosen) ?? all}>
              {(finding) => <FindingRow finding={finding} />}
            </VirtualList>
          ) : (
            <EmptyState icon={CircleCheck} title="Nothing found">
              Each upload is checked for faults such as repeated GlobalIds, elements in no storey and values of the
              wrong type.
            </EmptyState>
          )
        }
      </QueryResult>
    </>
  );
}

function FindingRow({ finding: { code, object, detail } }: { finding: Finding }): ReactNode {
  const index = useModelIndex();
  const selection = useSelection();
  const { select } = useSelectionActions();
  const content = (
    <>
      <strong>{formatCode(code)}</strong>
      <span className="hint">{detail}</span>
    </>
  );
  if (!object) return <div className="item">{content}</div>;
  return (
    <button
      type="button"
      className="item"
      aria-current={selection[0] === object}
      onClick={() => select([object], { reveal: true })}
    >
      {content}
      <span className="link truncate">{index.labelOf(object)}</span>
    </button>
  );
}
