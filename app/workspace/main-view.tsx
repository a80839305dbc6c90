import { useStoreys } from '@storeyboard/sdk/react';
import { MapPinPlus } from 'lucide-react';
import { lazy, type ReactNode, Suspense } from 'react';
import { updateSearchParams, useSearchParam } from '../navigation/search-params.ts';
import { PlanView } from '../plan/view.tsx';
import { useCan } from '../project/context.ts';
import { NewRevisionNotice } from '../revisions/new-revision-notice.tsx';
import { UploadCard } from '../revisions/upload-card.tsx';
import { startUpload } from '../revisions/uploads.ts';
import { Button, SegmentedControl } from '../ui/button.tsx';
import { ErrorBoundary } from '../ui/error-boundary.tsx';
import { DropZone } from '../ui/files.tsx';
import { Checkbox, type Choices, Select } from '../ui/form.tsx';
import { formatElevation } from '../ui/format.ts';
import { Loading } from '../ui/states.tsx';
import { useIssueDraft, useModelIndex, useOpenModel, useStorey, useViewpoint } from './context.ts';

const Viewer = lazy(async () => ({ default: (await import('../viewer/view.tsx')).Viewer }));

export function MainView(): ReactNode {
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
      className="main-view"
      prompt="Drop to upload as a new revision"
      onFiles={can('editor') ? ([file]) => file && startUpload(model, file) : undefined}
    >
      <div className="view-toolbar row">
        {storey && <StoreySelect />}
        <SegmentedControl
          label="View"
          options={[
            ['plan', 'Plan'],
            ['3d', '3D'],
          ]}
          value={view}
          onChange={(to) => updateSearchParams({ view: to === '3d' ? to : null })}
        />
        {view === '3d' && storey && (
          <Checkbox checked={isIsolated} onChange={({ target }) => isolate(target.checked)}>
            Isolate<span className="wide-only"> storey</span>
          </Checkbox>
        )}
        <span className="grow" />
        {can('reviewer') && (
          <Button
            icon={MapPinPlus}
            label="Drop a pin"
            aria-pressed={Boolean(pinning)}
            onClick={() => setPinning(!pinning)}
          >
            <span className="wide-only">Drop a pin</span>
          </Button>
        )}
      </div>
      <div className="view-area" data-pinning={Boolean(pinning)}>
        <ErrorBoundary key={view} title={view === '3d' ? 'The 3D view could not start' : undefined}>
          <Suspense fallback={<Loading label="Loading the 3D view" />}>
            {view === '3d' ? <Viewer /> : <PlanView />}
          </Suspense>
        </ErrorBoundary>
        <div className="view-notices stack tight">
          {pinning && <output className="view-tip">Click where the issue is. Esc cancels.</output>}
          <UploadCard model={model} />
          <NewRevisionNotice />
        </div>
      </div>
    </DropZone>
  );
}

/** Lists the storeys from the highest down. */
function StoreySelect(): ReactNode {
  const { review } = useOpenModel();
  const storey = useStorey();
  const index = useModelIndex();
  const storeys = useStoreys(review).toReversed();
  const buildings = storeys.map(({ id }) => index.ancestorsOf(id).find((entry) => entry.class === 'IfcBuilding'));
  const isAmbiguous = new Set(buildings).size > 1;
  const options: Choices = storeys.map(({ id, elevation }, i) => {
    const parts = [
      isAmbiguous && buildings[i]?.label,
      index.labelOf(id),
      elevation !== null && formatElevation(elevation),
    ];
    return [id, parts.filter(Boolean).join(' · ')];
  });
  return (
    <Select
      className="inline storey-select"
      aria-label="Storey"
      options={options}
      value={storey?.id}
      onChange={({ target }) => updateSearchParams({ storey: target.value })}
    />
  );
}
