import type { Revision } from '@storeyboard/sdk';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Download, FileUp, History, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { updateSearchParams, useSearchParam } from '../navigation/search-params.ts';
import { storeOnDevice } from '../offline/persister.ts';
import { useCan } from '../project/context.ts';
import { useUserLookup } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { download, FileButton } from '../ui/files.tsx';
import { formatFileSize } from '../ui/format.ts';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { Badge, QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { ChangeList } from './changes.tsx';
import { DeleteRevisionDialog, RestoreRevisionDialog } from './dialogs.tsx';
import { RevisionOutcome } from './outcome.tsx';
import { IFC_FILE_TYPES, startUpload, useUpload } from './uploads.ts';

const POLL_INTERVAL_MS = 1000;

export function RevisionsPanel(): ReactNode {
  const can = useCan();
  const { model, revision } = useOpenModel();
  const upload = useUpload(model.id);
  const isComparing = useSearchParam('colour') === 'changes';
  const revisions = useQuery({
    // An upload adds to the list when reading begins, and changes it when reading ends.
    queryKey: ['revisions', model.id, revision.id, upload?.progress?.phase, upload?.error?.message],
    queryFn: () => Array.fromAsync(model.revisions.list()),
    persister: storeOnDevice(`${model.id}/revisions`),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => (state.data?.some(({ status }) => status === 'reading') ? POLL_INTERVAL_MS : false),
  });
  const ready = revisions.data?.filter(({ status }) => status === 'ready') ?? [];
  if (isComparing && ready.length > 1) return <ChangeList revisions={ready} />;
  return (
    <>
      <div className="panel-head">
        <div className="row">
          <h2 className="grow">Revisions</h2>
          {can('editor') && (
            <FileButton
              icon={FileUp}
              className="small"
              accept={IFC_FILE_TYPES}
              onFile={(file) => startUpload(model, file)}
            >
              Upload
            </FileButton>
          )}
        </div>
      </div>
      <QueryResult query={revisions}>
        {(list) => (
          <ol className="scroll" aria-label="Revisions">
            {list.map((each) => (
              <RevisionRow
                key={each.id}
                revision={each}
                hasEarlier={ready.some(({ number }) => number < each.number)}
              />
            ))}
          </ol>
        )}
      </QueryResult>
    </>
  );
}

function RevisionRow({ revision, hasEarlier }: { revision: Revision; hasEarlier: boolean }): ReactNode {
  const userOf = useUserLookup();
  const { model } = useOpenModel();
  const { id, number, status, current, filename, size, schema, error } = revision;
  return (
    <li className="block stack tight">
      <div>
        <div className="row">
          <h3>Revision {number}</h3>
          {current && <Badge tone="good">Current</Badge>}
          {status === 'failed' && <Badge tone="danger">Failed</Badge>}
          <span className="grow" />
          {status === 'ready' && (
            <Button
              icon={Download}
              className="small"
              label={`Download revision ${number} as uploaded`}
              onClick={() => download(`${filename.replace(/\.(ifc|ifczip|zip)$/i, '')}.ifc`, model.revisions.ifc(id))}
            />
          )}
          {!current && status !== 'reading' && <RevisionMenu revision={revision} />}
        </div>
        <p className="hint">{[filename, formatFileSize(size), schema].filter(Boolean).join(' · ')}</p>
        <p className="hint">
          {userOf(revision.by).name}, <Time at={revision.createdAt} />
        </p>
      </div>
      {status === 'reading' && <progress aria-label="Reading" value={revision.progress} />}
      {error && <p className="error-text">{error.detail}</p>}
      {status === 'ready' && revision.geometry === 'failed' && (
        <p className="error-text">Its plans could not be drawn.</p>
      )}
      <RevisionOutcome revision={revision} />
      {status === 'ready' && hasEarlier && (
        <Button
          className="small"
          onClick={() => updateSearchParams({ colour: 'changes', view: null, from: null, to: current ? null : id })}
        >
          Show changes
        </Button>
      )}
    </li>
  );
}

function RevisionMenu({ revision }: { revision: Revision }): ReactNode {
  const can = useCan();
  const [dialog, setDialog] = useState<'restore' | 'delete'>();
  const close = (): void => setDialog(undefined);
  const mayRestore = can('editor') && revision.status === 'ready';
  if (!mayRestore && !can('admin')) return null;
  return (
    <>
      <Menu label={`More for revision ${revision.number}`} className="quiet square small">
        {mayRestore && (
          <MenuItem icon={History} onSelect={() => setDialog('restore')}>
            Restore
          </MenuItem>
        )}
        {can('admin') && (
          <MenuItem icon={Trash2} onSelect={() => setDialog('delete')}>
            Delete
          </MenuItem>
        )}
      </Menu>
      {dialog === 'restore' && <RestoreRevisionDialog revision={revision} onClose={close} />}
      {dialog === 'delete' && <DeleteRevisionDialog revision={revision} onClose={close} />}
    </>
  );
}
