import { useQuery } from '@tanstack/react-query';
import { X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { updateSearchParams } from '../navigation/search-params.ts';
import { useUserLookup } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { RevisionOutcome } from './outcome.tsx';

const POLL_INTERVAL_MS = 300;

/** Tells everyone who has the model open that a new revision has taken over, and what became of their work. */
export function NewRevisionNotice(): ReactNode {
  const userOf = useUserLookup();
  const { model, revision } = useOpenModel();
  const [seen, setSeen] = useState(revision.id);
  const { data: current } = useQuery({
    queryKey: ['revision', model.id, revision.id],
    queryFn: () => model.revisions.get(revision.id),
    enabled: seen !== revision.id,
    refetchInterval: ({ state }) => state.data?.status === 'reading' && POLL_INTERVAL_MS,
  });
  if (seen === revision.id || current?.status !== 'ready') return null;
  const go = (query: Record<string, string | null>): void => {
    setSeen(revision.id);
    updateSearchParams(query);
  };
  return (
    <section className="card card-row stack tight" aria-label="New revision" aria-live="polite">
      <div className="row top">
        <div className="grow">
          <h2>Revision {current.number} is now current</h2>
          <p className="hint">
            {current.filename}, from {userOf(current.by).name}
          </p>
        </div>
        <Button icon={X} className="small" label="Close" onClick={() => setSeen(revision.id)} />
      </div>
      <RevisionOutcome revision={current} />
      <div className="row">
        <Button onClick={() => go({ panel: 'revisions', colour: 'changes', view: null, from: null, to: null })}>
          Show changes
        </Button>
        {!!current.summary?.conflict && <Button onClick={() => go({ panel: 'edits' })}>Settle conflicts</Button>}
      </div>
    </section>
  );
}
