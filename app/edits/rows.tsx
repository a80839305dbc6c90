import './edits.css';
import type { LiveEdit } from '@storeyboard/sdk';
import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useUserLookup } from '../project/queries.ts';
import { formatEdit } from '../properties/values.ts';
import { Button } from '../ui/button.tsx';
import { pluralise } from '../ui/format.ts';
import { Badge } from '../ui/states.tsx';
import { useModelIndex, useOpenModel } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { EDIT_STATES } from './states.ts';
import { describeEdits, mayTakeBack, takeBack } from './undo.ts';

/** More names than this would be cut off anyway. */
const MAX_LISTED_NAMES = 10;

export function EditRow({ edit }: { edit: LiveEdit }): ReactNode {
  const userOf = useUserLookup();
  const index = useModelIndex();
  const { select } = useSelectionActions();
  const [label, tone] = EDIT_STATES[edit.state];
  return (
    <div className="edit-row">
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
      <TakeBackButton edits={[edit]} label={`Take back ${edit.name}: ${formatEdit(edit)}`} />
    </div>
  );
}

/** Shows the live edits of one import or bulk change as one row. */
export function StepRow({ edits }: { edits: LiveEdit[] }): ReactNode {
  const userOf = useUserLookup();
  const [first] = edits as [LiveEdit];
  const names = [...new Set(edits.map(({ name }) => name))];
  return (
    <div className="edit-row">
      <div className="item">
        <span className="truncate">
          {first.source ? 'Sheet import' : 'Bulk change'}: <strong>{pluralise(edits.length, 'edit')}</strong>
        </span>
        <span className="hint truncate">
          {userOf(first.by).name} · {names.slice(0, MAX_LISTED_NAMES).join(', ')}
        </span>
      </div>
      <TakeBackButton edits={edits} label={`Take back ${describeEdits(edits)}`} />
    </div>
  );
}

function TakeBackButton({ edits, label }: { edits: LiveEdit[]; label: string }): ReactNode {
  const { review } = useOpenModel();
  if (!edits.some((edit) => mayTakeBack(review, edit))) return null;
  return <Button icon={Undo2} className="small" label={label} onClick={() => takeBack(review, edits)} />;
}
