import './project.css';
import { isDone, type Model, TRASH_DAYS } from '@storeyboard/sdk';
import { useIssues } from '@storeyboard/sdk/react';
import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { Building2, FileUp, Pencil, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation } from 'wouter';
import { IssueRow } from '../issues/row.tsx';
import { paths } from '../navigation/paths.ts';
import { storeOnDevice } from '../offline/persister.ts';
import { IFC_FILE_TYPES, MAX_IFC_SIZE_TEXT, startUpload, useUpload } from '../revisions/uploads.ts';
import { ProjectBar } from '../shell/project-bar.tsx';
import { FormDialog, NameDialog } from '../ui/dialog.tsx';
import { DropZone, FileButton } from '../ui/files.tsx';
import { pluralise } from '../ui/format.ts';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { Badge, EmptyState, QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { notify } from '../ui/toasts.tsx';
import { useCan, useIssueBoard, useProject } from './context.ts';
import { modelsQuery, useModels, useProjectName, useUserLookup } from './queries.ts';

const MAX_RECENT_ISSUES = 5;

export function Overview(): ReactNode {
  const project = useProject();
  const name = useProjectName();
  const models = useModels();
  const board = useIssueBoard();
  const can = useCan();
  const queryClient = useQueryClient();
  const [, navigate] = useLocation();
  const open = useIssues(board).filter(({ status }) => !isDone(status));

  const addModels = async (files: File[]): Promise<void> => {
    for (const file of files) {
      const model = await project.models.create({ name: file.name.replace(/(?<=.)\.\w+$/, '').slice(0, 255) });
      startUpload(model, file);
      void queryClient.invalidateQueries(modelsQuery(project));
      if (files.length === 1) navigate(paths.model(project.id, model.id));
    }
  };
  const add = can('editor') && (
    <FileButton icon={FileUp} className="primary" accept={IFC_FILE_TYPES} onFile={(file) => addModels([file])}>
      Add a model
    </FileButton>
  );
  const empty = (
    <EmptyState icon={Building2} title="No models yet" action={add}>
      {can('editor')
        ? `Drop an IFC file anywhere on this page: .ifc or .ifczip, up to ${MAX_IFC_SIZE_TEXT}.`
        : 'An editor can upload the first one.'}
    </EmptyState>
  );
  return (
    <>
      <ProjectBar />
      <DropZone className="scroll" prompt="Drop to add as a new model" onFiles={can('editor') ? addModels : undefined}>
        <div className="page stack">
          <h1>{name}</h1>
          <section className="stack tight">
            <div className="row">
              <h2 className="grow">Models</h2>
              {!!models.data?.length && add}
            </div>
            <div className="card">
              <QueryResult query={models}>
                {(list) =>
                  list.length
                    ? list.map((model) => (
                        <ModelRow
                          key={model.id}
                          model={model}
                          issues={open.filter(({ pin }) => pin?.model === model.id).length}
                        />
                      ))
                    : empty
                }
              </QueryResult>
            </div>
          </section>
          <section className="stack tight">
            <div className="row">
              <h2 className="grow">Open issues</h2>
              <Link to={paths.issues(project.id)} className="button">
                All issues
              </Link>
            </div>
            <div className="card recent-issues">
              {open
                .slice(-MAX_RECENT_ISSUES)
                .reverse()
                .map((issue) => (
                  <IssueRow key={issue.id} issue={issue} onOpen={() => navigate(paths.issue(project.id, issue.id))} />
                ))}
              {!open.length && <p className="card-row muted">None. Open a model and pin one to its plan.</p>}
            </div>
          </section>
        </div>
      </DropZone>
    </>
  );
}

function ModelRow({ model: { id, name, revision }, issues }: { model: Model; issues: number }): ReactNode {
  const project = useProject();
  const can = useCan();
  const userOf = useUserLookup();
  const model = project.model(id);
  const [dialog, setDialog] = useState<'rename' | 'delete'>();
  const upload = useUpload(id);
  const queryClient = useQueryClient();
  const { data: current } = useQuery({
    // An upload that has just ended has usually made a new revision, which the list of models does not know yet.
    queryKey: ['current-revision', id, revision, Boolean(upload)],
    queryFn: async () => (await Array.fromAsync(model.revisions.list())).find(({ current }) => current) ?? null,
    persister: storeOnDevice(`${id}/current`),
    placeholderData: keepPreviousData,
  });
  const invalidateModels = (): void => void queryClient.invalidateQueries(modelsQuery(project));
  const trash = async (): Promise<void> => {
    await model.trash();
    invalidateModels();
    notify(`${name} is in the trash.`, { onUndo: () => model.restore().then(invalidateModels) });
  };
  const close = (): void => setDialog(undefined);
  return (
    <div className="card-row row link-row">
      <Building2 className="link-row-icon" />
      <div className="grow">
        <Link to={paths.model(project.id, id)}>{name}</Link>
        <p className="hint">
          {current ? (
            <>
              Revision {current.number} · {current.schema} · {userOf(current.by).name}, <Time at={current.createdAt} />
            </>
          ) : upload ? (
            (upload.error?.message ?? `Uploading ${upload.file.name}…`)
          ) : (
            current === null && 'No file yet'
          )}
        </p>
      </div>
      {issues > 0 && <Badge tone="issue">{pluralise(issues, 'open issue')}</Badge>}
      {can('editor') && (
        <Menu label={`Actions for ${name}`}>
          <MenuItem icon={Pencil} onSelect={() => setDialog('rename')}>
            Rename
          </MenuItem>
          {can('admin') && (
            <MenuItem icon={Trash2} onSelect={() => setDialog('delete')}>
              Delete
            </MenuItem>
          )}
        </Menu>
      )}
      {dialog === 'rename' && (
        <NameDialog
          title="Rename the model"
          action="Rename"
          name={name}
          onName={(to) => model.rename(to).then(invalidateModels)}
          onClose={close}
        />
      )}
      {dialog === 'delete' && (
        <FormDialog title={`Delete ${name}?`} action="Delete the model" isDangerous onSubmit={trash} onClose={close}>
          <p>
            It goes to the trash, with its revisions and edits, and an admin can restore it for {TRASH_DAYS} days. Its
            issues stay in the project.
          </p>
        </FormDialog>
      )}
    </div>
  );
}
