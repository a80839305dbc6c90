import { isDone } from '@storeyboard/sdk';
import { useConflicts } from '@storeyboard/sdk/react';
import { History, ListChecks, ListTree, type LucideIcon, MapPin, PencilLine, TriangleAlert } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ChecksPanel } from '../checks/panel.tsx';
import { EditsPanel } from '../edits/panel.tsx';
import { FindingsPanel } from '../findings/panel.tsx';
import { IssuesPanel } from '../issues/panel.tsx';
import { useModelIssues } from '../issues/use-model-issues.ts';
import { updateSearchParams, useSearchParam } from '../navigation/search-params.ts';
import { RevisionsPanel } from '../revisions/panel.tsx';
import { TreePanel } from '../tree/panel.tsx';
import { ErrorBoundary } from '../ui/error-boundary.tsx';
import { pluralise } from '../ui/format.ts';
import { useOpenModel } from './context.ts';

const PANELS: [id: string, label: string, icon: LucideIcon, content: () => ReactNode][] = [
  ['model', 'Model', ListTree, TreePanel],
  ['issues', 'Issues', MapPin, IssuesPanel],
  ['edits', 'Edits', PencilLine, EditsPanel],
  ['findings', 'Findings', TriangleAlert, FindingsPanel],
  ['checks', 'Checks', ListChecks, ChecksPanel],
  ['revisions', 'Revisions', History, RevisionsPanel],
];

const MAX_BADGE_COUNT = 999;

/** On a tablet the plan needs the room more, so no panel opens by itself. */
export const hasRoomForPanel = (): boolean => innerWidth >= 1200;

export function Sidebar(): ReactNode {
  const { review } = useOpenModel();
  const issues = useModelIssues();
  const conflicts = useConflicts(review).length;
  const open = issues.filter(({ status }) => !isDone(status)).length;
  const counts: Record<string, [number, string]> = { issues: [open, 'open issue'], edits: [conflicts, 'conflict'] };
  const [fallback] = useState(() => (hasRoomForPanel() ? 'model' : 'none'));
  const chosen = useSearchParam('panel') ?? fallback;
  const [, title, , Panel] = PANELS.find(([id]) => id === chosen) ?? [];
  return (
    <>
      <nav className="panel-tabs" aria-label="Panels">
        {PANELS.map(([id, label, Icon]) => {
          const [count = 0, noun = ''] = counts[id] ?? [];
          return (
            <button
              key={id}
              type="button"
              aria-pressed={id === chosen}
              aria-label={count ? `${label}, ${pluralise(count, noun)}` : label}
              onClick={() => updateSearchParams({ panel: id === chosen ? 'none' : id }, { replace: true })}
            >
              <Icon />
              {label}
              {count > 0 && (
                <span className={`panel-count ${id}`}>{count > MAX_BADGE_COUNT ? `${MAX_BADGE_COUNT}+` : count}</span>
              )}
            </button>
          );
        })}
      </nav>
      {Panel && (
        <section className="side-panel panel" aria-label={title}>
          <ErrorBoundary key={chosen}>
            <Panel />
          </ErrorBoundary>
        </section>
      )}
    </>
  );
}
