import type { Conflict, LiveEdit } from '@storeyboard/sdk';
import { useConflicts, useEdits } from '@storeyboard/sdk/react';
import { Download, PencilLine, Table2, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { ConflictCard } from '../properties/conflict.tsx';
import { SheetExportDialog } from '../sheets/export.tsx';
import { SheetImportDialog } from '../sheets/import.tsx';
import { Button } from '../ui/button.tsx';
import { type Choices, Select } from '../ui/form.tsx';
import { EmptyState } from '../ui/states.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { IfcExportDialog } from './ifc-export.tsx';
import { OrphanedEditsNotice } from './orphaned.tsx';
import { EditRow, StepRow } from './rows.tsx';
import { EDIT_STATES } from './states.ts';

type Item = Conflict | LiveEdit | LiveEdit[];

const BULK_CHANGES = 'bulk';

function keyOf(item: Item): string {
  if (Array.isArray(item)) return `step ${item[0]?.step}`;
  return 'shown' in item ? `conflict ${item.shown.id}` : item.id;
}

function renderItem(item: Item): ReactNode {
  if (Array.isArray(item)) return <StepRow edits={item} />;
  return 'shown' in item ? <ConflictCard conflict={item} namesObject /> : <EditRow edit={item} />;
}

export function EditsPanel(): ReactNode {
  const { review } = useOpenModel();
  const edits = useEdits(review);
  const conflicts = useConflicts(review);
  const [state, setState] = useState('');
  const [dialog, setDialog] = useState<'ifc' | 'export' | 'import'>();
  const close = (): void => setDialog(undefined);
  const shownConflicts = !state || state === 'conflict' ? conflicts : [];
  const shownEdits = edits.filter((edit) => edit.state !== 'conflict' && (!state || edit.state === state)).reverse();
  // An import is what people look for, so it shows without the filter too.
  const inSteps = edits.filter(({ step, source }) => step && (state === BULK_CHANGES || (!state && source)));
  const steps = [...Map.groupBy(inSteps, ({ step }) => step).values()].reverse();
  const items: Item[] = [...shownConflicts, ...steps, ...shownEdits];
  const count = state === BULK_CHANGES ? inSteps.length : shownConflicts.length + shownEdits.length;
  const states: Choices = Object.entries(EDIT_STATES).map(([value, [label]]) => [value, label]);
  return (
    <>
      <div className="panel-head">
        <div className="row">
          <h2 className="grow">
            Edits <span className="hint">{count.toLocaleString('en')}</span>
          </h2>
          <span className="filters">
            <Select
              aria-label="Filter by state"
              options={[['', 'Any state'], ...states, [BULK_CHANGES, 'Bulk changes']]}
              value={state}
              onChange={({ target }) => setState(target.value)}
            />
          </span>
        </div>
        <div className="row wrap">
          <Button
            icon={Download}
            className="small"
            label="Download IFC with the edits"
            onClick={() => setDialog('ifc')}
          >
            IFC
          </Button>
          <Button icon={Table2} className="small" label="Export a sheet" onClick={() => setDialog('export')}>
            Sheet
          </Button>
          {review.canWrite && (
            <Button icon={Upload} className="small" label="Import a sheet" onClick={() => setDialog('import')}>
              Import
            </Button>
          )}
        </div>
        {(!state || state === 'orphaned') && <OrphanedEditsNotice />}
      </div>
      {items.length ? (
        <VirtualList label="Edits" items={items} keyOf={keyOf}>
          {renderItem}
        </VirtualList>
      ) : (
        <EmptyState icon={PencilLine} title={edits.length ? 'None in this state' : 'No edits yet'}>
          Corrections to properties collect here until a new revision adopts them. The uploaded file is never changed.
        </EmptyState>
      )}
      {dialog === 'ifc' && <IfcExportDialog onClose={close} />}
      {dialog === 'export' && <SheetExportDialog onClose={close} />}
      {dialog === 'import' && <SheetImportDialog onClose={close} />}
    </>
  );
}
