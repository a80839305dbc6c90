import '../workspace/workspace.css';
import { useIssue, usePresence } from '@storeyboard/sdk/react';
import { MapPin } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Redirect } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { updateSearchParams, useSearchParam } from '../navigation/search-params.ts';
import { useIssueBoard, useProject } from '../project/context.ts';
import { useModels } from '../project/queries.ts';
import { ProjectBar } from '../shell/project-bar.tsx';
import { EmptyState, Loading } from '../ui/states.tsx';
import { hasRoomForPanel } from '../workspace/sidebar.tsx';
import { IssueDetail } from './detail.tsx';
import { NewIssueForm } from './new-issue.tsx';
import { IssueList } from './panel.tsx';
import { useIsModelGone } from './use-model-issues.ts';

/** Redirects an issue's permanent URL to its pin on the plan, or to the project's list if it has no pin to show. */
export function IssueRedirect({ id }: { id: string }): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const models = useModels();
  const pin = useIssue(board, id)?.pin;
  const isGone = useIsModelGone(pin);
  if (pin && !models.data && !models.failureReason) return <Loading />;
  if (!pin || isGone || (pin.orphaned && !models.data))
    return <Redirect to={paths.issues(project.id, { issue: id })} replace />;
  const object = pin.orphaned ? undefined : pin.object;
  return (
    <Redirect
      to={paths.model(project.id, pin.model, {
        storey: pin.storey,
        issue: id,
        object,
        panel: hasRoomForPanel() ? 'issues' : null,
      })}
      replace
    />
  );
}

export function IssuesPage(): ReactNode {
  const board = useIssueBoard();
  const current = useSearchParam('issue');
  const [isWriting, setIsWriting] = useState(false);
  const open = (issue?: { id: string }): void => updateSearchParams({ issue: issue?.id });
  usePresence(board, { place: 'Issues' });
  return (
    <>
      <ProjectBar page="Issues" />
      <main className="issues-page" data-has-details={isWriting || current !== undefined}>
        <section className="panel card" aria-label="Issues">
          <IssueList current={current} onOpen={open} onNew={() => setIsWriting(true)} />
        </section>
        <aside className="panel card" aria-label="Details">
          {isWriting ? (
            <NewIssueForm draft={{}} onCreated={open} onClose={() => setIsWriting(false)} />
          ) : current ? (
            <IssueDetail key={current} id={current} onClose={() => open()} />
          ) : (
            <EmptyState icon={MapPin} title="Choose an issue">
              This list covers all models of the project.
            </EmptyState>
          )}
        </aside>
      </main>
    </>
  );
}
