import { useNodes } from '@storeyboard/sdk/react';
import type { ReactNode } from 'react';
import { IssueDetail } from '../issues/detail.tsx';
import { NewIssueForm } from '../issues/new-issue.tsx';
import { useSearchParam, useSelection } from '../navigation/search-params.ts';
import { PropertyPanel } from '../properties/panel.tsx';
import { ErrorBoundary } from '../ui/error-boundary.tsx';
import { useIssueDraft, useOpenModel, useStorey } from './context.ts';
import { useSelectionActions } from './use-selection-actions.ts';

/** Shows the draft if there is one, else the current issue, else the selection's properties or the storey's. */
export function Inspector(): ReactNode {
  const { draft, setDraft } = useIssueDraft();
  const issue = useSearchParam('issue');
  const selection = useSelection();
  const storey = useStorey();
  const { review } = useOpenModel();
  const { openIssue } = useSelectionActions();
  const nodes = useNodes(review);
  const fallback = storey ?? nodes.find(({ parent }) => !parent);
  const ids = selection.length || !fallback ? selection : [fallback.id];
  return (
    <aside className="inspector panel" aria-label="Details">
      <ErrorBoundary key={draft ? 'draft' : (issue ?? ids[0])}>
        {draft ? (
          <NewIssueForm draft={draft} onCreated={openIssue} onClose={() => setDraft(undefined)} />
        ) : issue ? (
          <IssueDetail id={issue} onClose={() => openIssue(undefined)} />
        ) : (
          <PropertyPanel ids={ids} />
        )}
      </ErrorBoundary>
    </aside>
  );
}
