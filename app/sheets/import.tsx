import { type SheetError, type SheetImport, type SheetImportOptions, StoreyboardError } from '@storeyboard/sdk';
import { Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { takeBack } from '../edits/undo.ts';
import { errorMessage } from '../queries/errors.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { FileButton } from '../ui/files.tsx';
import { Checkbox } from '../ui/form.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice } from '../ui/states.tsx';
import { notify } from '../ui/toasts.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { CellErrors, SheetPreview } from './preview.tsx';

interface DryRun {
  file: File;
  options: SheetImportOptions;
  preview?: SheetImport;
  error?: unknown;
}

const cellErrorsOf = (error: unknown): SheetError[] =>
  error instanceof StoreyboardError && error.code === 'invalid-sheet'
    ? ((error.details.errors ?? []) as SheetError[])
    : [];

const changesDisputedValues = ({ changes, skipped }: SheetImport): boolean =>
  changes.some(({ dispute }) => dispute && !dispute.ofType) || skipped.some(({ disputed }) => disputed);

/** Imports a sheet. Nothing is stored until the user has seen what would change. */
export function SheetImportDialog({ onClose }: { onClose(): void }): ReactNode {
  const { model, review } = useOpenModel();
  const [dryRun, setDryRun] = useState<DryRun>();
  const runPreview = (file: File, options: SheetImportOptions = {}): Promise<void> =>
    model.sheets.import(file, { ...options, dryRun: true }).then(
      (preview) => setDryRun({ file, options, preview }),
      (error) => setDryRun({ file, options, error }),
    );
  const apply = async ({ file, options }: DryRun): Promise<void> => {
    const { edits, conflicts, settled, step } = await model.sheets.import(file, options);
    notify(
      `Imported ${pluralise(edits, 'edit')}${conflicts ? `, with ${pluralise(conflicts, 'conflict')} to settle` : ''}.` +
        (settled ? ` Settled ${pluralise(settled, 'conflict')}.` : ''),
      {
        onUndo: step
          ? () =>
              takeBack(
                review,
                review.edits().filter((edit) => edit.step === step),
              )
          : undefined,
      },
    );
    onClose();
  };
  const errors = cellErrorsOf(dryRun?.error);
  const retry = (text: string, more: SheetImportOptions): ReactNode =>
    dryRun && (
      <Button className="small" onClick={() => runPreview(dryRun.file, { ...dryRun.options, ...more })}>
        {text}
      </Button>
    );
  return (
    <Dialog title={dryRun ? `Import ${dryRun.file.name}` : 'Import a sheet'} isWide={Boolean(dryRun)} onClose={onClose}>
      {!dryRun && (
        <p className="muted">
          A CSV or Excel file with a GlobalId column. You will see what would change before anything is stored.
        </p>
      )}
      {dryRun?.preview && <SheetPreview preview={dryRun.preview} />}
      {dryRun?.preview && changesDisputedValues(dryRun.preview) && (
        <div className="stack tight">
          <Checkbox
            checked={dryRun.options.settleConflicts ?? false}
            onChange={({ target }) => runPreview(dryRun.file, { ...dryRun.options, settleConflicts: target.checked })}
          >
            Settle disputed values with this sheet
          </Checkbox>
          <p className="hint">A changed cell then replaces all the values that the sheet listed. Later ones stay.</p>
        </div>
      )}
      {dryRun?.error !== undefined && <Notice tone="danger">{errorMessage(dryRun.error)}</Notice>}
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
          className={dryRun ? '' : 'primary'}
          accept=".csv,.tsv,.txt,.xlsx"
          onFile={(file) => runPreview(file)}
        >
          {dryRun ? 'Choose another file' : 'Choose a file'}
        </FileButton>
        {!!dryRun?.preview?.edits && (
          <Button className="primary" onClick={() => apply(dryRun)}>
            Apply {pluralise(dryRun.preview.edits, 'edit')}
          </Button>
        )}
      </div>
    </Dialog>
  );
}
