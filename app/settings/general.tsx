import { TRASH_DAYS } from '@storeyboard/sdk';
import { useQueryClient } from '@tanstack/react-query';
import { Download } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useProject } from '../project/context.ts';
import { detailsQuery, useProjectName } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog, NameDialog } from '../ui/dialog.tsx';
import { download } from '../ui/files.tsx';
import { notify } from '../ui/toasts.tsx';
import { SettingsHeading } from './heading.tsx';

export function GeneralSettings(): ReactNode {
  const project = useProject();
  const name = useProjectName();
  const queryClient = useQueryClient();
  const [, navigate] = useLocation();
  const [dialog, setDialog] = useState<'rename' | 'delete'>();
  const close = (): void => setDialog(undefined);
  const rename = async (to: string): Promise<void> => {
    await project.rename(to);
    void queryClient.invalidateQueries(detailsQuery(project));
  };
  const trash = async (): Promise<void> => {
    await project.trash();
    notify(`${name} is in the trash.`);
    navigate('/');
  };
  const archive = (
    <Button icon={Download} onClick={() => download(`${name}.storeyboard.zip`, project.archive.export())}>
      Download archive
    </Button>
  );
  return (
    <div className="card">
      <div className="card-row">
        <SettingsHeading title="Name" action={<Button onClick={() => setDialog('rename')}>Rename</Button>}>
          {name}
        </SettingsHeading>
      </div>
      <div className="card-row">
        <SettingsHeading title="Archive" action={archive}>
          The whole project in one file: its revisions, edits, history and issues. Another Storeyboard can import it.
        </SettingsHeading>
      </div>
      <div className="card-row">
        <SettingsHeading
          title="Delete"
          action={
            <Button className="danger" onClick={() => setDialog('delete')}>
              Delete project
            </Button>
          }
        >
          Moves the project to the trash. After {TRASH_DAYS} days it is deleted for good, with all its data.
        </SettingsHeading>
      </div>
      {dialog === 'rename' && (
        <NameDialog title="Rename the project" action="Rename" name={name} onName={rename} onClose={close} />
      )}
      {dialog === 'delete' && (
        <FormDialog title={`Delete ${name}?`} action="Delete the project" isDangerous onSubmit={trash} onClose={close}>
          <p>
            It goes to the trash and closes for everyone, and its webhooks and trackers stop. An admin can restore it
            for {TRASH_DAYS} days.
          </p>
        </FormDialog>
      )}
    </div>
  );
}
