import { isSpace, type Node, type Viewpoint } from '@storeyboard/sdk';
import { useIssue, useNodes, useStoreys } from '@storeyboard/sdk/react';
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useCallback, useMemo, useState } from 'react';
import { updateSearchParams, useSearchParam, useSelection } from '../navigation/search-params.ts';
import { useIssueBoard } from '../project/context.ts';
import {
  type CaptureViewpoint,
  DraftContext,
  ModelIndexContext,
  type NewIssueDraft,
  type OpenModel,
  OpenModelContext,
  StoreyContext,
  useModelIndex,
  useOpenModel,
  ViewpointContext,
  type ViewpointState,
} from './context.ts';
import { ModelIndex } from './model-index.ts';
import { outlinesQuery } from './queries.ts';

interface Props {
  children: ReactNode;
}

/** Provides the open model, and the state that its panels and views share. A reload keeps only what the URL holds. */
export function WorkspaceProvider({ model, review, revision, children }: OpenModel & Props): ReactNode {
  const openModel = useMemo(() => ({ model, review, revision }), [model, review, revision]);
  const { data: outlines } = useQuery(outlinesQuery(model, revision.id));
  const nodes = useNodes(review);
  const index = useMemo(() => new ModelIndex(nodes, outlines ?? []), [nodes, outlines]);
  return (
    <OpenModelContext value={openModel}>
      <ModelIndexContext value={index}>
        <StoreyProvider>
          <DraftProvider>
            <ViewpointProvider>{children}</ViewpointProvider>
          </DraftProvider>
        </StoreyProvider>
      </ModelIndexContext>
    </OpenModelContext>
  );
}

/** Returns the storey with rooms that is nearest to ground level, where a visitor would come in. */
function findEntranceStorey(storeys: Node[], index: ModelIndex): Node | undefined {
  const withRooms = new Set([...index.entries.values()].filter(isSpace).map(({ storey }) => storey));
  const candidates = storeys.filter(({ id }) => withRooms.has(id));
  return (candidates.length ? candidates : storeys).toSorted(
    (a, b) => Math.abs(a.elevation ?? 0) - Math.abs(b.elevation ?? 0),
  )[0];
}

/** Provides the storey that the URL names, else that of the selection or the current issue, else the entrance. */
function StoreyProvider({ children }: Props): ReactNode {
  const index = useModelIndex();
  const storeys = useStoreys(useOpenModel().review);
  const [selected] = useSelection();
  const issue = useIssue(useIssueBoard(), useSearchParam('issue') ?? '');
  const candidates = [
    useSearchParam('storey'),
    index.get(selected)?.storey,
    issue?.pin?.storey,
    index.get(issue?.objects[0]?.object)?.storey,
  ];
  const entrance = useMemo(() => findEntranceStorey(storeys, index), [storeys, index]);
  const storey = candidates.map((id) => storeys.find((node) => node.id === id)).find(Boolean) ?? entrance;
  return <StoreyContext value={storey}>{children}</StoreyContext>;
}

function DraftProvider({ children }: Props): ReactNode {
  const [draft, setDraft] = useState<NewIssueDraft>();
  const [pinning, setPinning] = useState<boolean | string>(false);
  const state = useMemo(() => ({ draft, pinning, setDraft, setPinning }), [draft, pinning]);
  return <DraftContext value={state}>{children}</DraftContext>;
}

function ViewpointProvider({ children }: Props): ReactNode {
  const [viewpoint, setViewpoint] = useState<Viewpoint>();
  const [capture, storeCapture] = useState<CaptureViewpoint>();
  const setCapture = useCallback((next: CaptureViewpoint | undefined) => storeCapture(() => next), []);
  const state = useMemo(
    (): ViewpointState => ({
      viewpoint,
      capture,
      setCapture,
      showViewpoint(next) {
        // It is copied so that showing the same viewpoint again brings the camera back.
        setViewpoint(next && { ...next });
        if (next) updateSearchParams({ view: '3d', isolate: null });
      },
    }),
    [viewpoint, capture, setCapture],
  );
  return <ViewpointContext value={state}>{children}</ViewpointContext>;
}
