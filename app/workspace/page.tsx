import './workspace.css';
import type { ModelClient, Review } from '@storeyboard/sdk';
import { usePresence, useReview, useRevision } from '@storeyboard/sdk/react';
import { type ReactNode, useMemo } from 'react';
import { Link } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useSearchParam, useSelection } from '../navigation/search-params.ts';
import { useUnsentEditsFlag } from '../offline/unsent.tsx';
import { useIssueBoard, useProject } from '../project/context.ts';
import { useModelName } from '../project/queries.ts';
import { FirstUpload } from '../revisions/first-upload.tsx';
import { ProjectBar } from '../shell/project-bar.tsx';
import { LoadError, Loading } from '../ui/states.tsx';
import { useModelIndex, useOpenModel, useStorey } from './context.ts';
import { Inspector } from './inspector.tsx';
import { MainView } from './main-view.tsx';
import { WorkspaceProvider } from './provider.tsx';
import { Sidebar } from './sidebar.tsx';
import { useShortcuts } from './use-shortcuts.ts';

export function ModelPage({ id }: { id: string }): ReactNode {
  const project = useProject();
  const model = useMemo(() => project.model(id), [project, id]);
  const { review, error } = useReview(project.id, id);
  const name = useModelName(id);
  return (
    <>
      <ProjectBar page={name} review={review} />
      {review ? (
        <ModelContent model={model} review={review} />
      ) : error ? (
        <LoadError error={error} action={<Link to={paths.project(project.id)}>Back to the project</Link>} />
      ) : (
        <Loading label="Opening the model" />
      )}
    </>
  );
}

function ModelContent({ model, review }: { model: ModelClient; review: Review }): ReactNode {
  const revision = useRevision(review);
  if (!revision) return <FirstUpload model={model} />;
  return (
    <WorkspaceProvider model={model} review={review} revision={revision}>
      <Workspace>
        <Sidebar />
        <MainView />
        <Inspector />
      </Workspace>
    </WorkspaceProvider>
  );
}

/** Lays out the workspace, tells the others where this user is, and listens for the keyboard shortcuts. */
function Workspace({ children }: { children: ReactNode }): ReactNode {
  const board = useIssueBoard();
  const { model, review } = useOpenModel();
  const index = useModelIndex();
  const storey = useStorey();
  const selection = useSelection();
  const issue = useSearchParam('issue');
  const name = useModelName(model.id);
  const place = storey ? `${name} · ${index.labelOf(storey.id)}` : name;
  usePresence(board, { model: model.id, storey: storey?.id, issue, place: place.slice(0, 200) });
  usePresence(review, { storey: storey?.id, selection, issue });
  useUnsentEditsFlag(model.id, review);
  useShortcuts();
  return (
    <div className="workspace">
      <h1 className="visually-hidden">{name}</h1>
      {children}
    </div>
  );
}
