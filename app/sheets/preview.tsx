import type { SheetDispute, SheetError, SheetImport } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { useUserLookup } from '../project/queries.ts';
import { formatValueWithUnit } from '../properties/values.ts';
import { Badge, Notice, Stats } from '../ui/states.tsx';
import { Table } from '../ui/table.tsx';
import { useModelIndex } from '../workspace/context.ts';

export function CellErrors({ errors }: { errors: SheetError[] }): ReactNode {
  return (
    <Table headers={['Row', 'Column', 'Problem']} items={errors}>
      {({ row, column, detail }) => ({ row, column, detail })}
    </Table>
  );
}

function DisputeNote({ dispute, staysOpen }: { dispute: SheetDispute; staysOpen: boolean }): ReactNode {
  const userOf = useUserLookup();
  const { edits, file, ofType } = dispute;
  const values = [
    ...edits.map(({ value, unit, by }) => `${formatValueWithUnit(value, unit)} (${userOf(by).name})`),
    `${formatValueWithUnit(file.value, file.unit)} (the file)`,
  ];
  const outcome = ofType ? 'Stays disputed on the type' : staysOpen ? 'Stays disputed' : 'Settles the conflict';
  return (
    <p className="hint">
      {outcome}: {values.join(', ')}
    </p>
  );
}

export function SheetPreview({ preview }: { preview: SheetImport }): ReactNode {
  const index = useModelIndex();
  const { rows, edits, conflicts, changes, skipped, ignoredColumns } = preview;
  return (
    <>
      <Stats
        of={[
          ['Rows', rows],
          ['Edits', edits, 'accent'],
          ['Conflicts', conflicts, 'warning'],
          ['Cells left out', skipped.length, 'danger'],
        ]}
      />
      {!edits && !skipped.length && <Notice tone="neutral">No cell differs from the model.</Notice>}
      {ignoredColumns.length > 0 && (
        <Notice tone="neutral">Not of the form Set.Property, and so ignored: {ignoredColumns.join(', ')}</Notice>
      )}
      <Table headers={['Row', 'Object', 'Property', 'Now', 'Becomes']} items={changes}>
        {({ row, object, objectName, column, before, value, unit, conflict, dispute }) => ({
          row,
          object: index.get(object)?.label ?? objectName ?? object,
          column,
          before: <span className="muted">{formatValueWithUnit(before, unit)}</span>,
          value: (
            <>
              <strong>{formatValueWithUnit(value, unit)}</strong>{' '}
              {conflict && (
                <Badge tone="warning" title="The other values are kept too, until someone picks one.">
                  Conflict
                </Badge>
              )}
              {dispute && <DisputeNote dispute={dispute} staysOpen={conflict} />}
            </>
          ),
        })}
      </Table>
      <CellErrors errors={skipped} />
    </>
  );
}
