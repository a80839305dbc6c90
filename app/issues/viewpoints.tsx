import type { LiveIssue, Viewpoint } from '@storeyboard/sdk';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Box, Camera, Trash2 } from 'lucide-react';
import { type ReactNode, use, useEffect, useState } from 'react';
import { storeOnDevice } from '../offline/persister.ts';
import { useCan, useIssueBoard, useMe, useProject } from '../project/context.ts';
import { errorMessage } from '../queries/errors.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { ViewpointContext } from '../workspace/context.ts';

export function Viewpoints({ issue: { id, number, viewpointCount } }: { issue: LiveIssue }): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const capture = use(ViewpointContext)?.capture;
  const { data, failureReason } = useQuery({
    queryKey: ['viewpoints', id, viewpointCount],
    queryFn: async () => (await project.issues.get(id)).viewpoints,
    persister: storeOnDevice(`viewpoints/${id}`),
    placeholderData: keepPreviousData,
    enabled: viewpointCount > 0,
  });
  const viewpoints = viewpointCount ? data : undefined;
  const maySave = capture && board.canWrite && number !== null;
  if (!viewpointCount && !maySave) return null;
  return (
    <section className="block stack tight" aria-label="Viewpoints">
      <div className="row">
        <h3 className="grow">Viewpoints</h3>
        {maySave && (
          <Button icon={Camera} className="small" onClick={() => project.issues.addViewpoint(id, capture())}>
            Save this view
          </Button>
        )}
      </div>
      {viewpoints && (
        <ul className="viewpoints">
          {viewpoints.map((viewpoint, i) => (
            <ViewpointThumbnail key={viewpoint.id} issue={id} viewpoint={viewpoint} name={`viewpoint ${i + 1}`} />
          ))}
        </ul>
      )}
      {!viewpoints && failureReason && <p className="hint">{errorMessage(failureReason)}</p>}
    </section>
  );
}

function useObjectUrl(blob: Blob | undefined): string | undefined {
  const [url, setUrl] = useState<string>();
  useEffect(() => {
    if (!blob) return;
    const objectUrl = URL.createObjectURL(blob);
    setUrl(objectUrl);
    return () => URL.revokeObjectURL(objectUrl);
  }, [blob]);
  return url;
}

function ViewpointThumbnail({
  issue,
  viewpoint,
  name,
}: {
  issue: string;
  viewpoint: Viewpoint;
  name: string;
}): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const me = useMe();
  const can = useCan();
  const showViewpoint = use(ViewpointContext)?.showViewpoint;
  const [isDeleting, setIsDeleting] = useState(false);
  const image = useQuery({
    queryKey: ['snapshot', issue, viewpoint.id],
    queryFn: () => project.issues.snapshot(issue, viewpoint.id),
    enabled: Boolean(viewpoint.snapshot),
    staleTime: Infinity,
  });
  const imageUrl = useObjectUrl(image.data);
  return (
    <li>
      <button
        type="button"
        aria-label={`Restore ${name}`}
        title="Show in 3D"
        disabled={!showViewpoint}
        onClick={() => showViewpoint?.(viewpoint)}
      >
        {imageUrl ? <img src={imageUrl} alt={`Snapshot of ${name}`} /> : <Box />}
      </button>
      {(can('admin') || (board.canWrite && viewpoint.author === me.user.id)) && (
        <Button icon={Trash2} className="small" label={`Delete ${name}`} onClick={() => setIsDeleting(true)} />
      )}
      {isDeleting && (
        <FormDialog
          title={`Delete ${name}?`}
          action="Delete"
          isDangerous
          onSubmit={() => project.issues.deleteViewpoint(issue, viewpoint.id)}
          onClose={() => setIsDeleting(false)}
        >
          <p>Its snapshot is deleted too.</p>
        </FormDialog>
      )}
    </li>
  );
}
