import { useStoreys } from '@storeyboard/sdk/react';
import { MapPinPlus } from 'lucide-react';
import { lazy, type ReactNode, Suspense } from 'react';
import { updateSearchParams, useSearchParam } from '../navigation/search-params.ts';
import { PlanView } from '../plan/view.tsx';
import { useCan } from '../project/context.ts';
import { RevisionNews } from '../revisions/news.tsx';
import { UploadCard } from '../revisions/upload-card.tsx';
import { startUpload } from '../revisions/uploads.ts';
import { Button, Segments } from '../ui/button.tsx';
import { ErrorBoundary } from '../ui/error-boundary.tsx';
import { DropZone } from '../ui/files.tsx';
import { Check, type Choices, Select } from '../ui/form.tsx';
import { level } from '../ui/format.ts';
import { Loading } from '../ui/states.tsx';
import { useIssueDraft, useModelIndex, useOpenModel, useStorey, useViewpoint } from './context.ts';

const Viewer = lazy(async () => ({ default: (await import('../viewer/view.tsx')).Viewer }));

export function Stage(): ReactNode {
  const can = useCan();
  const { model } = useOpenModel();
  const storey = useStorey();
  const { pinning, setPinning } = useIssueDraft();
  const { showViewpoint } = useViewpoint();
  const view = useSearchParam('view') === '3d' ? '3d' : 'plan';
  const isIsolated = useSearchParam('isolate') !== undefined;
  const isolate = (isOn: boolean): void => {
    showViewpoint(undefined);
    updateSearchParams({ isolate: isOn ? '1' : null }, { replace: true });
  };
  return (
    <DropZone
      className="stage"
      prompt="Drop to upload as a new revision"
      onFiles={can('editor') ? ([file]) => file && startUpload(model, file) : undefined}
    >
      <div className="stage-bar row">
        {storey && <StoreyChoice />}
        <Segments
          label="View"
          options={[
            ['plan', 'Plan'],
            ['3d', '3D'],
          ]}
          value={view}
          onChange={(to) => updateSearchParams({ view: to === '3d' ? to : null })}
        />
        {view === '3d' && storey && (
          <Check checked={isIsolated} onChange={({ target }) => isolate(target.checked)}>
            Isolate<span className="spare"> storey</span>
          </Check>
        )}
        <span className="grow" />
        {can('reviewer') && (
          <Button
            icon={MapPinPlus}
            label="Drop a pin"
            aria-pressed={Boolean(pinning)}
            onClick={() => setPinning(!pinning)}
          >
            <span className="spare">Drop a pin</span>
          </Button>
        )}
      </div>
      <div className="stage-view" data-pinning={Boolean(pinning)}>
        <ErrorBoundary key={view} title={view === '3d' ? 'The 3D view could not start' : undefined}>
          <Suspense fallback={<Loading label="Loading the 3D view" />}>
            {view === '3d' ? <Viewer /> : <PlanView />}
          </Suspense>
        </ErrorBoundary>
        <div className="stage-notes stack tight">
          {pinning && <output className="stage-tip">Click where the issue is. Esc cancels.</output>}
          <UploadCard model={model} />
          <RevisionNews />
        </div>
      </div>
    </DropZone>
  );
}

/** Highest first, as the storeys stand. */
function StoreyChoice(): ReactNode {
  const { review } = useOpenModel();
  const storey = useStorey();
  const index = useModelIndex();
  const storeys = useStoreys(review).toReversed();
  const buildings = storeys.map(({ id }) => index.above(id).find((entry) => entry.class === 'IfcBuilding'));
  const isAmbiguous = new Set(buildings).size > 1;
  const options: Choices = storeys.map(({ id, elevation }, i) => {
    const parts = [isAmbiguous && buildings[i]?.label, index.labelOf(id), elevation !== null && level(elevation)];
    return [id, parts.filter(Boolean).join(' · ')];
  });
  return (
    <Select
      className="inline storey-choice"
      aria-label="Storey"
      options={options}
      value={storey?.id}
      onChange={({ target }) => updateSearchParams({ storey: target.value })}
    />
  );
}
