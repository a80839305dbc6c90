import './properties.css';
import { isDone, type ModelObject } from '@storeyboard/sdk';
import { useConflicts, useLive, useObjects } from '@storeyboard/sdk/react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link2, MapPinPlus, Plus, Table2, Undo2, X } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { IssueRow } from '../issues/row.tsx';
import { useModelIssues } from '../issues/use-model-issues.ts';
import { useSelection } from '../navigation/search-params.ts';
import { storeOnDevice } from '../offline/persister.ts';
import { useCan } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { copy } from '../ui/copy.tsx';
import { Fold } from '../ui/fold.tsx';
import { classLabel, counted, distinct } from '../ui/format.ts';
import { Empty, Failure, Loading } from '../ui/states.tsx';
import { useIssueDraft, useModelIndex, useOpenModel } from '../workspace/context.ts';
import { labelOf } from '../workspace/model-index.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { AddProperty } from './add-property.tsx';
import { Attributes } from './attributes.tsx';
import { ConflictCard } from './conflict.tsx';
import { ObjectHistory } from './history.tsx';
import { linesOf } from './lines.ts';
import { PropertyRow } from './row.tsx';
import { undoLast } from './undo.ts';

/** Each is fetched by itself; a sheet serves more. */
const MOST_OBJECTS = 2000;
const MOST_SHOWN = 5;
/** Authoring tools write hundreds of properties; past this many, further sets start folded. */
const OPEN_ROWS = 60;

export function PropertyPanel({ ids }: { ids: string[] }): ReactNode {
  const { review } = useOpenModel();
  const isTooMany = ids.length > MOST_OBJECTS;
  const { objects, error } = useObjects(review, isTooMany ? [] : ids);
  return (
    <>
      <Heading ids={ids} object={objects?.[0]} />
      {isTooMany ? (
        <Empty icon={Table2} title="Too many to edit here">
          Select at most {counted(MOST_OBJECTS, 'object')}, or export a sheet under Edits and import it again.
        </Empty>
      ) : objects ? (
        objects.length > 0 && <Properties key={ids.join()} objects={objects} />
      ) : error ? (
        <Failure error={error} />
      ) : (
        <Loading />
      )}
    </>
  );
}

function Heading({ ids, object }: { ids: string[]; object: ModelObject | undefined }): ReactNode {
  const can = useCan();
  const { model, review } = useOpenModel();
  const index = useModelIndex();
  const selection = useSelection();
  const { select } = useSelectionActions();
  const { setDraft } = useIssueDraft();
  const canUndo = useLive(review, () => review.canUndo());
  const [id = ''] = ids;
  const entry = index.get(id);
  const classes = distinct(ids.map((each) => index.get(each)?.class ?? object?.class ?? '')).map(classLabel);
  const title = ids.length > 1 ? counted(ids.length, 'object') : (entry?.label ?? (object ? labelOf(object) : id));
  const holder = ids.length === 1 ? index.get(entry?.parent) : undefined;
  return (
    <header className="panel-head subject">
      <div className="row">
        <span className="hint clip grow">
          {[distinct(classes).join(', '), holder?.label].filter(Boolean).join(' · ')}
        </span>
        {can('editor') && (
          <Button icon={Undo2} label="Undo your last edit" disabled={!canUndo} onClick={() => undoLast(review)} />
        )}
        {ids.length === 1 && <Button icon={Link2} label="Copy link" onClick={() => copy(location.href)} />}
        {ids.length === 1 && can('reviewer') && (
          <Button
            icon={MapPinPlus}
            label="New issue on this"
            onClick={() => setDraft({ pin: { model: model.id, ...index.pinOn(id) } })}
          />
        )}
        {selection.length > 0 && <Button icon={X} label="Clear the selection" onClick={() => select([])} />}
      </div>
      <h2>{title}</h2>
    </header>
  );
}

function Properties({ objects }: { objects: ModelObject[] }): ReactNode {
  const can = useCan();
  const { model, review, revision } = useOpenModel();
  const issues = useModelIssues();
  const { openIssue } = useSelectionActions();
  const first = objects[0] as ModelObject;
  const only = objects.length === 1 ? first : undefined;
  const [isAdding, setIsAdding] = useState(false);
  const { data: templates } = useQuery({
    queryKey: ['templates', model.id, revision.id, first.class, first.predefinedType],
    queryFn: () => Array.fromAsync(model.objects.templates(first.id)),
    persister: storeOnDevice(`${model.id}/templates/${first.class}/${first.predefinedType}`, revision.id),
    placeholderData: keepPreviousData,
    staleTime: Infinity,
  });
  const sets = useMemo(() => linesOf(objects, templates ?? []), [objects, templates]);
  const owners = new Set(objects.flatMap(({ id, type }) => [id, type?.id]));
  const conflicts = useConflicts(review).filter(({ object }) => owners.has(object));
  const open = issues.filter(
    ({ pin, status }) => !isDone(status) && only && (pin?.object === only.id || pin?.path[0] === only.id),
  );
  const rowsAbove = (i: number): number => sets.slice(0, i).reduce((sum, [, lines]) => sum + lines.length, 0);
  return (
    <div className="scroll">
      {conflicts.slice(0, MOST_SHOWN).map((conflict) => (
        <ConflictCard key={conflict.shown.id} conflict={conflict} namesObject={conflict.object !== only?.id} />
      ))}
      {open.slice(-MOST_SHOWN).map((issue) => (
        <IssueRow key={issue.id} issue={issue} onOpen={openIssue} />
      ))}
      {sets.map(([set, lines], i) => (
        <Fold key={set} title={<span className="clip">{set}</span>} isOpen={rowsAbove(i) < OPEN_ROWS}>
          <fieldset className="properties" aria-label={set}>
            {lines.map((line) => (
              <PropertyRow key={line.name} line={line} objects={objects} />
            ))}
          </fieldset>
        </Fold>
      ))}
      {(!sets.length || can('editor')) && (
        <div className="block row">
          {can('editor') && (
            <Button icon={Plus} className="small" onClick={() => setIsAdding(true)}>
              Add a property
            </Button>
          )}
          {!sets.length && <p className="hint">It has no properties.</p>}
        </div>
      )}
      {only && (
        <>
          <Fold title="Attributes" isOpen>
            <Attributes object={only} />
          </Fold>
          <Fold title="History">
            <ObjectHistory id={only.id} />
          </Fold>
        </>
      )}
      {isAdding && <AddProperty objects={objects} templates={templates ?? []} onClose={() => setIsAdding(false)} />}
    </div>
  );
}
