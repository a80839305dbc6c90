import type { BcfImportReport, IssueFilter } from '@storeyboard/sdk';
import { Download, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useCan, useProject } from '../project/context.ts';
import { useProjectName } from '../project/queries.ts';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { download, FileButton } from '../ui/files.tsx';
import { Checkbox, SelectField } from '../ui/form.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { BcfReport } from './report.tsx';

/** Offers BCF import and export. Where several models hold an imported topic's objects, it is pinned to `model`. */
export function BcfMenu({ filter, model }: { filter: IssueFilter; model: string | undefined }): ReactNode {
  const project = useProject();
  const name = useProjectName();
  const can = useCan();
  const [dialog, setDialog] = useState<'import' | 'export'>();
  const [imported, setImported] = useState<{ file: File; report: BcfImportReport }>();
  const isFiltered = Object.values(filter).some(Boolean);

  const importFile = async (file: File, restore?: true): Promise<void> =>
    setImported({ file, report: await project.bcf.import(file, { model, restore }) });
  const exportFile = (text: (name: string) => string, data: FormData): Promise<void> =>
    download(
      `${name}.bcf`,
      project.bcf.export({ ...(data.has('filtered') && filter), version: text('version') === '3.0' ? '3.0' : '2.1' }),
    );
  const close = (): void => {
    setDialog(undefined);
    setImported(undefined);
  };
  return (
    <>
      <Menu label="Import and export">
        {can('reviewer') && (
          <MenuItem icon={Upload} onSelect={() => setDialog('import')}>
            Import BCF
          </MenuItem>
        )}
        <MenuItem icon={Download} onSelect={() => setDialog('export')}>
          Export BCF
        </MenuItem>
      </Menu>
      {dialog === 'import' && (
        <Dialog title="Import BCF" isWide={Boolean(imported)} onClose={close}>
          {imported ? (
            <BcfReport report={imported.report} onRestore={() => importFile(imported.file, true)} />
          ) : (
            <>
              <p className="muted">
                BCF 2.0, 2.1 or 3.0. Topics are merged by their GUID, so importing a file again adds nothing twice.
              </p>
              <FileButton icon={Upload} className="primary" accept=".bcf,.bcfzip,.zip" onFile={importFile}>
                Choose a file
              </FileButton>
            </>
          )}
        </Dialog>
      )}
      {dialog === 'export' && (
        <FormDialog title="Export BCF" action="Download" onSubmit={exportFile} onClose={close}>
          <SelectField
            label="Version"
            name="version"
            options={[
              ['2.1', 'BCF 2.1'],
              ['3.0', 'BCF 3.0'],
            ]}
            hint={filter.status ? undefined : 'The file holds issues of every status, resolved ones too.'}
          />
          {isFiltered && (
            <Checkbox name="filtered" defaultChecked>
              Only those that fit the list’s filters
            </Checkbox>
          )}
        </FormDialog>
      )}
    </>
  );
}
