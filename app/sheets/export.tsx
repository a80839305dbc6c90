import type { ReactNode } from 'react';
import { useSelection } from '../navigation/search-params.ts';
import { useModelName } from '../project/queries.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { download } from '../ui/files.tsx';
import { type Choices, Field, SelectField } from '../ui/form.tsx';
import { compareNames, unique } from '../ui/format.ts';
import { useModelIndex, useOpenModel } from '../workspace/context.ts';

const FORMATS: Choices = [
  ['xlsx', 'Excel workbook (.xlsx)'],
  ['csv', 'CSV'],
];

export function SheetExportDialog({ onClose }: { onClose(): void }): ReactNode {
  const { model, review } = useOpenModel();
  const index = useModelIndex();
  const selection = useSelection();
  const name = useModelName(model.id);
  const classes = unique([...index.entries.values()].map((entry) => entry.class)).sort(compareNames);
  const save = (text: (name: string) => string): Promise<void> => {
    const format = text('format') === 'csv' ? 'csv' : 'xlsx';
    const sets = text('sets') ? text('sets').split(/\s*,\s*/) : undefined;
    return download(
      `${name}.${format}`,
      model.sheets.export({ format, sets, class: text('class') || undefined, within: text('within') || undefined }),
    );
  };
  return (
    <FormDialog title="Export a sheet" action="Download" onSubmit={save} onClose={onClose}>
      <p className="muted">
        One row for each object and a column for each property. Change it in any spreadsheet, and import it again.
      </p>
      <div className="row top">
        <SelectField
          label="Objects"
          name="class"
          defaultValue={index.get(selection[0])?.class}
          options={[['', 'All'], ...classes.map((each): Choices[number] => [each, each])]}
        />
        <SelectField
          label="Storey"
          name="within"
          options={[['', 'All'], ...review.storeys().map(({ id }): Choices[number] => [id, index.labelOf(id)])]}
        />
      </div>
      <Field
        label="Property sets"
        name="sets"
        placeholder="All"
        hint="Names between commas, such as Pset_DoorCommon."
      />
      <SelectField label="Format" name="format" options={FORMATS} />
    </FormDialog>
  );
}
