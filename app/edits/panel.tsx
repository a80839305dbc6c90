import type { Conflict, LiveEdit } from '@storeyboard/sdk';
import { useConflicts, useEdits } from '@storeyboard/sdk/react';
import { Download, PencilLine, Table2, Upload } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useUserLookup } from '../project/queries.ts';
import { ConflictCard } from '../properties/conflict.tsx';
import { formatEdit } from '../properties/values.ts';
import { SheetExportDialog } from '../sheets/export.tsx';
import { SheetImportDialog } from '../sheets/import.tsx';
import { Button } from '../ui/button.tsx';
import { type Choices, Select } from '../ui/form.tsx';
import { Badge, EmptyState } from '../ui/states.tsx';
import { VirtualList } from '../ui/virtual-list.tsx';
import { useModelIndex, useOpenModel } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { IfcExportDialog } from './ifc-export.tsx';
import { EDIT_STATES } from './states.ts';

export function EditsPanel(): ReactNode {
  const { review } = useOpenModel();
  const edits = useEdits(review);
  const conflicts = useConflicts(review);
  const [state, setState] = useState('');
  const [dialog, setDialog] = useState<'ifc' | 'export' | 'import'>();
  const close = (): void => setDialog(undefined);
  const items: (Conflict | LiveEdit)[] = [
    ...(!state || state === 'conflict' ? conflicts : []),
    ...edits.filter((edit) => edit.state !== 'conflict' && (!state || edit.state === state)).reverse(),
  ];
  const states: Choices = Object.entries(EDIT_STATES).map(([value, [label]]) => [value, label]);
  return (
    <>
      <div className="panel-head">
        <div className="row">
          <h2 className="grow">
            Edits <span className="hint">{items.length.toLocaleString('en')}</span>
          </h2>
          <span className="filters">
            <Select
              aria-label="Filter by state"
              options={[['', 'Any state'], ...states]}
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
      </div>
      {items.length ? (
        <VirtualList label="Edits" items={items} keyOf={(item) => ('shown' in item ? item.shown : item).id}>
          {(item) => ('shown' in item ? <ConflictCard conflict={item} namesObject /> : <EditRow edit={item} />)}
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

function EditRow({ edit }: { edit: LiveEdit }): ReactNode {
  const userOf = useUserLookup();
  const index = useModelIndex();
  const { select } = useSelectionActions();
  const [label, tone] = EDIT_STATES[edit.state];
  return (
    <button
      type="button"
      className="item"
      title={edit.set}
      disabled={edit.state === 'orphaned'}
      onClick={() => select([edit.object], { reveal: true })}
    >
      <span className="truncate">
        {edit.name}: <strong>{formatEdit(edit)}</strong>
      </span>
      <span className="row hint">
        <span className="truncate grow">
          {index.labelOf(edit.object)} · {userOf(edit.by).name}
        </span>
        {edit.saved ? <Badge tone={tone}>{label}</Badge> : <Badge>Not sent yet</Badge>}
      </span>
    </button>
  );
}
