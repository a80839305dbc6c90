import { useEffect, useEffectEvent } from 'react';
import { redoLast, undoLast } from '../edits/undo.ts';
import { useNewIssue } from '../issues/use-new-issue.ts';
import { updateSearchParams, useSearchParam, useSelection } from '../navigation/search-params.ts';
import { useCan } from '../project/context.ts';
import { reportFailure } from '../ui/toasts.tsx';
import { useIssueDraft, useOpenModel, useStorey } from './context.ts';
import { useSelectionActions } from './use-selection-actions.ts';

const HANDLES_OWN_KEYS = 'input:not([type=checkbox]), textarea, select, dialog';

function searchModel(): void {
  updateSearchParams({ panel: 'model' }, { replace: true });
  requestAnimationFrame(() => document.getElementById('model-search')?.focus());
}

export function useShortcuts(): void {
  const can = useCan();
  const { review } = useOpenModel();
  const storey = useStorey();
  const selection = useSelection();
  const issue = useSearchParam('issue');
  const { draft, pinning, setPinning } = useIssueDraft();
  const startIssue = useNewIssue();
  const { select } = useSelectionActions();

  const changeStorey = (steps: number): void => {
    const storeys = review.storeys();
    const next = storeys[storeys.findIndex(({ id }) => id === storey?.id) + steps];
    if (next) updateSearchParams({ storey: next.id });
  };
  const actions: Record<string, (() => unknown) | false> = {
    '/': searchModel,
    '2': () => updateSearchParams({ view: null }),
    '3': () => updateSearchParams({ view: '3d' }),
    pageup: () => changeStorey(1),
    pagedown: () => changeStorey(-1),
    escape: () => (pinning ? setPinning(false) : (selection.length || issue) && select([])),
    p: can('reviewer') && (() => setPinning(!pinning)),
    n: can('reviewer') && (() => draft ?? startIssue()),
    'ctrl z': can('editor') && (() => undoLast(review)),
    'ctrl shift z': can('editor') && (() => redoLast(review)),
    'ctrl y': can('editor') && (() => redoLast(review)),
  };
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const target = event.target as HTMLElement;
    const isCommand = event.ctrlKey || event.metaKey;
    // A saved field has no typing to take back, so there Ctrl Z means the edit.
    const isSavedField = isCommand && target.matches('.inline:not([data-dirty=true])');
    if (event.defaultPrevented || event.altKey) return;
    // An open menu takes every key, even after the item that had the focus has gone from it.
    if (document.querySelector('[role=menu]')) return;
    if (target.closest(HANDLES_OWN_KEYS) && !isSavedField) return;
    const action = actions[(isCommand ? `ctrl ${event.shiftKey ? 'shift ' : ''}` : '') + event.key.toLowerCase()];
    if (!action) return;
    event.preventDefault();
    void reportFailure(action);
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    addEventListener('keydown', listener);
    return () => removeEventListener('keydown', listener);
  }, []);
}
