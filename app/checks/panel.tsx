import { type CheckReport, type LatestCheck, StoreyboardError } from '@storeyboard/sdk';
import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { Download, FileUp, ListChecks, RefreshCw, Trash2, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useCan, useProject } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { download, FileButton } from '../ui/files.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { EmptyState, Loading, Notice, QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { KeepRequirementsDialog } from './dialogs.tsx';
import { RaisedIssuesView } from './raised-issues.tsx';
import { CheckReportView } from './report.tsx';

const POLL_INTERVAL_MS = 1000;

interface OneOffCheck {
  file: File;
  report: CheckReport;
}

/** Holds each model's one-off check, so that its result outlasts a look at another panel. */
const oneOffChecks = new Map<string, OneOffCheck | undefined>();

const nullIfNotFound = <Value,>(request: Promise<Value>): Promise<Value | null> =>
  request.catch((error) => (error instanceof StoreyboardError && error.status === 404 ? null : Promise.reject(error)));

export function ChecksPanel(): ReactNode {
  const can = useCan();
  const { model } = useOpenModel();
  const [oneOff, showOneOff] = useState(oneOffChecks.get(model.id));
  const [isKeeping, setIsKeeping] = useState(false);
  const setOneOff = (next: OneOffCheck | undefined): void => {
    oneOffChecks.set(model.id, next);
    showOneOff(next);
  };
  const check = async (file: File): Promise<void> => setOneOff({ file, report: await model.checks.run(file) });
  return (
    <>
      <div className="panel-head">
        <div className="row">
          <h2 className="grow">Checks</h2>
          <FileButton icon={FileUp} className="small" accept=".ids,.xml" onFile={check}>
            Check an IDS file
          </FileButton>
        </div>
      </div>
      {oneOff ? (
        <CheckReportView report={oneOff.report} file={oneOff.file} source={`${oneOff.file.name}, not kept`}>
          <Button icon={RefreshCw} className="small" label="Check again" onClick={() => check(oneOff.file)} />
          <Button icon={X} className="small" label="Close this result" onClick={() => setOneOff(undefined)} />
        </CheckReportView>
      ) : (
        <KeptCheck />
      )}
      {oneOff && can('editor') && (
        <div className="block stack panel-foot">
          <Button onClick={() => setIsKeeping(true)}>Keep for every new revision</Button>
        </div>
      )}
      {oneOff && isKeeping && (
        <KeepRequirementsDialog
          file={oneOff.file}
          onKept={() => setOneOff(undefined)}
          onClose={() => setIsKeeping(false)}
        />
      )}
    </>
  );
}

/** Tells whether the check of this revision is still to come. */
const isCheckPending = (run: LatestCheck | null, revision: string): boolean =>
  !run || run.status === 'running' || (run.status !== 'error' && run.revision !== revision);

function KeptCheck(): ReactNode {
  const project = useProject();
  const can = useCan();
  const { model, revision } = useOpenModel();
  const [isRemoving, setIsRemoving] = useState(false);
  const queryClient = useQueryClient();
  const check = useQuery({
    queryKey: ['latest-check', model.id, revision.id],
    async queryFn() {
      const kept = await nullIfNotFound(project.requirements.get());
      return { kept, run: kept && (await nullIfNotFound(model.checks.latest())) };
    },
    placeholderData: keepPreviousData,
    refetchInterval: ({ state: { data } }) =>
      data?.kept && isCheckPending(data.run, revision.id) ? POLL_INTERVAL_MS : false,
  });
  const invalidate = (): void => void queryClient.invalidateQueries({ queryKey: ['latest-check'] });
  return (
    <QueryResult query={check}>
      {({ kept, run }) => {
        if (!kept)
          return (
            <EmptyState icon={ListChecks} title="No requirements yet">
              Check the model, with its pending edits, against an IDS 1.0 file. The project can keep the file and run it
              on every new revision.
            </EmptyState>
          );
        if (!run || run.status === 'running') return <Loading label={`Checking against ${kept.filename}`} />;
        const source = (
          <>
            Kept by the project, checked <Time at={run.at} />
          </>
        );
        return (
          <CheckReportView
            report={run.report}
            source={source}
            notice={
              run.error ? (
                <Notice tone="danger">{run.error.detail}</Notice>
              ) : (
                run.issues && <RaisedIssuesView raised={run.issues} />
              )
            }
          >
            {can('reviewer') && (
              <Button
                icon={RefreshCw}
                className="small"
                label="Check again"
                onClick={() => model.checks.rerun().then(invalidate)}
              />
            )}
            <Menu label="More for the kept file" className="quiet square small">
              <MenuItem icon={Download} onSelect={() => download(kept.filename, project.requirements.file())}>
                Download {kept.filename}
              </MenuItem>
              {can('editor') && (
                <MenuItem icon={Trash2} onSelect={() => setIsRemoving(true)}>
                  Stop keeping it
                </MenuItem>
              )}
            </Menu>
            {isRemoving && (
              <FormDialog
                title={`Remove ${kept.filename}?`}
                action="Remove"
                isDangerous
                onSubmit={() => project.requirements.delete().then(invalidate)}
                onClose={() => setIsRemoving(false)}
              >
                <p>New revisions will no longer be checked. Issues that were raised from it stay.</p>
              </FormDialog>
            )}
          </CheckReportView>
        );
      }}
    </QueryResult>
  );
}
