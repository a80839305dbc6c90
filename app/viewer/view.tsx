import type { Point } from '@storeyboard/sdk';
import { Box, X } from 'lucide-react';
import { type PointerEvent, type ReactNode, useRef } from 'react';
import { useHighlighted } from '../issues/use-model-issues.ts';
import { useSearchParam } from '../navigation/search-params.ts';
import { Button } from '../ui/button.tsx';
import { EmptyState, LoadError, Loading } from '../ui/states.tsx';
import { useIssueDraft, useModelIndex, useOpenModel, useStorey, useViewpoint } from '../workspace/context.ts';
import { useDropPin } from '../workspace/use-drop-pin.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { handleViewKey, type ViewControls, ZoomButtons } from '../workspace/view-controls.tsx';
import { matchBodies } from './appearances.ts';
import type { Meshes } from './meshing/messages.ts';
import { ViewerPins } from './pins.tsx';
import { boundsOf } from './scene-renderer.ts';
import { useMeshes } from './use-meshes.ts';
import { useSceneRenderer } from './use-scene-renderer.ts';

/** A press that moves further than this turns the model, and selects nothing. */
const CLICK_TOLERANCE_PX = 5;

export function Viewer(): ReactNode {
  const { revision } = useOpenModel();
  const { meshes, progress, error } = useMeshes();
  if (error) return <LoadError error={error} />;
  if (!meshes)
    return (
      <Loading
        label={
          progress === undefined
            ? 'Fetching the model'
            : `Building its shapes${progress ? `, ${Math.round(progress * 100)}%` : ''}`
        }
      />
    );
  if (!meshes.bodies.length) return <EmptyState icon={Box} title="This model has no shapes" />;
  return <Canvas key={revision.id} meshes={meshes} />;
}

function Canvas({ meshes }: { meshes: Meshes }): ReactNode {
  const index = useModelIndex();
  const storey = useStorey();
  const highlighted = useHighlighted();
  const { viewpoint, showViewpoint } = useViewpoint();
  const { pinning } = useIssueDraft();
  const { pick } = useSelectionActions();
  const isolated = useSearchParam('isolate') !== undefined ? storey?.id : undefined;
  const element = useRef<HTMLDivElement>(null);
  const pressed = useRef<PointerEvent>(undefined);
  const renderer = useSceneRenderer(element, meshes, isolated);
  const dropPin = useDropPin();

  const tap = (x: number, y: number, isAdding: boolean): void => {
    const hit = renderer?.pick(x, y);
    if (!pinning) pick(hit?.body.id, isAdding);
    else if (renderer && hit) {
      const position = renderer.modelScene
        .toWorld(hit.point)
        .map((metres) => Math.round(metres * 1000) / 1000) as Point;
      dropPin({ ...index.pinOn(hit.body.id), position });
    }
  };
  const onPointerUp = (event: PointerEvent): void => {
    const { clientX, clientY, target, nativeEvent } = event;
    const from = pressed.current;
    if (
      !from ||
      event.button ||
      !(target instanceof HTMLCanvasElement) ||
      Math.hypot(clientX - from.clientX, clientY - from.clientY) > CLICK_TOLERANCE_PX
    )
      return;
    tap(nativeEvent.offsetX, nativeEvent.offsetY, event.shiftKey || event.ctrlKey || event.metaKey);
  };
  const controls: ViewControls = {
    zoom: (factor) => renderer?.cameraController.zoom(factor),
    pan: (x, y) => renderer?.cameraController.orbit(x, y),
    tapCentre: (isAdding) =>
      element.current && tap(element.current.clientWidth / 2, element.current.clientHeight / 2, isAdding),
    fit: () => {
      const chosen = meshes.bodies.filter(matchBodies(highlighted, index));
      renderer?.cameraController.frame(boundsOf(chosen.length ? chosen : renderer.modelScene.visibleBodies));
    },
  };

  return (
    <>
      <div
        ref={element}
        className="view-surface"
        role="application"
        aria-label="3D view"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the view is moved with keys
        tabIndex={0}
        onKeyDown={(event) => handleViewKey(event, controls)}
        onPointerDown={(event) => {
          pressed.current = event.isPrimary ? event : undefined;
        }}
        onPointerUp={onPointerUp}
      >
        {renderer && <ViewerPins renderer={renderer} isolated={isolated} />}
      </div>
      {viewpoint && (
        <Button icon={X} className="view-corner" onClick={() => showViewpoint(undefined)}>
          Leave the viewpoint
        </Button>
      )}
      <ZoomButtons {...controls} />
    </>
  );
}
