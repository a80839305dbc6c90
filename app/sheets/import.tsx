import { type SheetError, type SheetImport, type SheetImportOptions, StoreyboardError } from '@storeyboard/sdk';
import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { errorMessage } from '../queries/errors.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { FileButton } from '../ui/files.tsx';
import { counted } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { notify } from '../ui/toasts.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { CellErrors, SheetPreview } from './preview.tsx';

interface Trial {
  file: File;
  options: SheetImportOptions;
  preview?: SheetImport;
  error?: unknown;
}

const cellErrorsOf = (error: unknown): SheetError[] =>
  error instanceof StoreyboardError && error.code === 'invalid-sheet'
    ? ((error.details.errors ?? []) as SheetError[])
    : [];

/** Nothing is stored until the user has seen what would change. */
export function SheetImportDialog({ onClose }: { onClose(): void }): ReactNode {
  const { model } = useOpenModel();
  const [trial, setTrial] = useState<Trial>();
  const tryOut = (file: File, options: SheetImportOptions = {}): Promise<void> =>
    model.sheets.import(file, { ...options, dryRun: true }).then(
      (preview) => setTrial({ file, options, preview }),
      (error) => setTrial({ file, options, error }),
    );
  const apply = async ({ file, options }: Trial): Promise<void> => {
    const { edits, conflicts } = await model.sheets.import(file, options);
    notify(
      `Imported ${counted(edits, 'edit')}${conflicts ? `, with ${counted(conflicts, 'conflict')} to settle` : ''}.`,
    );
    onClose();
  };
  const errors = cellErrorsOf(trial?.error);
  const retry = (text: string, more: SheetImportOptions): ReactNode =>
    trial && (
      <Button className="small" onClick={() => tryOut(trial.file, { ...trial.options, ...more })}>
        {text}
      </Button>
    );
  return (
    <Dialog title={trial ? `Import ${trial.file.name}` : 'Import a sheet'} isWide={Boolean(trial)} onClose={onClose}>
      {!trial && (
        <p className="muted">
          A CSV or Excel file with a GlobalId column. You will see what would change before anything is stored.
        </p>
      )}
      {trial?.preview && <SheetPreview preview={trial.preview} />}
      {trial?.error !== undefined && <Notice tone="danger">{errorMessage(trial.error)}</Notice>}
      {errors.some(({ ambiguous }) => ambiguous) && (
        <div className="row wrap">
          {retry('The decimal mark is a point', { decimal: 'point' })}
          {retry('The decimal mark is a comma', { decimal: 'comma' })}
          {retry('Leave ambiguous cells out', { skipAmbiguous: true })}
        </div>
      )}
      <CellErrors errors={errors} />
      <div className="row end dialog-actions">
        <FileButton
          icon={Upload}
          className={trial ? '' : 'primary'}
          accept=".csv,.tsv,.txt,.xlsx"
          onFile={(file) => tryOut(file)}
        >
          {trial ? 'Choose another file' : 'Choose a file'}
        </FileButton>
        {!!trial?.preview?.edits && (
          <Button className="primary" onClick={() => apply(trial)}>
            Apply {counted(trial.preview.edits, 'edit')}
          </Button>
        )}
      </div>
    </Dialog>
  );
}
