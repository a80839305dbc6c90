import './properties.css';
import type { ModelObject } from '@storeyboard/sdk';
import { useConflicts, useObjects } from '@storeyboard/sdk/react';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { Link2, MapPinPlus, Plus, Table2, X } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import { UndoButtons } from '../edits/undo-buttons.tsx';
import { IssueRow } from '../issues/row.tsx';
import { useOpenIssuesOn } from '../issues/use-model-issues.ts';
import { useNewIssue } from '../issues/use-new-issue.ts';
import { useSelection } from '../navigation/search-params.ts';
import { storeOnDevice } from '../offline/persister.ts';
import { useCan } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { Collapsible } from '../ui/collapsible.tsx';
import { copyToClipboard } from '../ui/copy.tsx';
import { classLabel, pluralise, unique } from '../ui/format.ts';
import { EmptyState, LoadError, Loading } from '../ui/states.tsx';
import { useModelIndex, useOpenModel } from '../workspace/context.ts';
import { objectLabel } from '../workspace/model-index.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { AddPropertyDialog } from './add-property.tsx';
import { Attributes } from './attributes.tsx';
import { ConflictCard } from './conflict.tsx';
import { ObjectHistory } from './history.tsx';
import { mergeProperties } from './merge.ts';
import { PropertyRow } from './row.tsx';

/** Each selected object costs one request. A sheet can edit more. */
const MAX_SELECTED_OBJECTS = 2000;
const MAX_CARDS_SHOWN = 5;
/** Authoring tools write hundreds of properties, so the sets after this many rows start collapsed. */
const MAX_EXPANDED_ROWS = 60;

export function PropertyPanel({ ids }: { ids: string[] }): ReactNode {
  const { review } = useOpenModel();
  const isTooMany = ids.length > MAX_SELECTED_OBJECTS;
  const { objects, error } = useObjects(review, isTooMany ? [] : ids);
  return (
    <>
      <SelectionHeading ids={ids} object={objects?.[0]} />
      {isTooMany ? (
        <EmptyState icon={Table2} title="Too many to edit here">
          Select at most {pluralise(MAX_SELECTED_OBJECTS, 'object')}, or export a sheet under Edits and import it again.
        </EmptyState>
      ) : objects ? (
        objects.length > 0 && <Properties key={ids.join()} objects={objects} />
      ) : error ? (
        <LoadError error={error} />
      ) : (
        <Loading />
      )}
    </>
  );
}

function SelectionHeading({ ids, object }: { ids: string[]; object: ModelObject | undefined }): ReactNode {
  const can = useCan();
  const index = useModelIndex();
  const selection = useSelection();
  const { select } = useSelectionActions();
  const startIssue = useNewIssue();
  const [id = ''] = ids;
  const entry = index.get(id);
  const classes = unique(ids.map((each) => index.get(each)?.class ?? object?.class ?? '')).map(classLabel);
  const title =
    ids.length > 1 ? pluralise(ids.length, 'object') : (entry?.label ?? (object ? objectLabel(object) : id));
  const parent = ids.length === 1 ? index.get(entry?.parent) : undefined;
  return (
    <header className="panel-head details-head">
      <div className="row">
        <span className="hint truncate grow">
          {[unique(classes).join(', '), parent?.label].filter(Boolean).join(' · ')}
        </span>
        <UndoButtons />
        {ids.length === 1 && <Button icon={Link2} label="Copy link" onClick={() => copyToClipboard(location.href)} />}
        {can('reviewer') && (
          <Button icon={MapPinPlus} label={`New issue on ${ids.length > 1 ? 'these' : 'this'}`} onClick={startIssue} />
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
  const sets = useMemo(() => mergeProperties(objects, templates ?? []), [objects, templates]);
  const owners = new Set(objects.flatMap(({ id, type }) => [id, type?.id]));
  const conflicts = useConflicts(review).filter(({ object }) => owners.has(object));
  const open = useOpenIssuesOn(only?.id);
  const rowsAbove = (i: number): number => sets.slice(0, i).reduce((sum, [, rows]) => sum + rows.length, 0);
  return (
    <div className="scroll">
      {conflicts.slice(0, MAX_CARDS_SHOWN).map((conflict) => (
        <ConflictCard key={conflict.shown.id} conflict={conflict} namesObject={conflict.object !== only?.id} />
      ))}
      {open.slice(-MAX_CARDS_SHOWN).map((issue) => (
        <IssueRow key={issue.id} issue={issue} onOpen={openIssue} />
      ))}
      {sets.map(([set, rows], i) => (
        <Collapsible
          key={set}
          title={<span className="truncate">{set}</span>}
          isOpen={rowsAbove(i) < MAX_EXPANDED_ROWS}
        >
          <fieldset className="properties" aria-label={set}>
            {rows.map((row) => (
              <PropertyRow key={row.name} row={row} objects={objects} />
            ))}
          </fieldset>
        </Collapsible>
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
          <Collapsible title="Attributes" isOpen>
            <Attributes object={only} />
          </Collapsible>
          <Collapsible title="History">
            <ObjectHistory id={only.id} />
          </Collapsible>
        </>
      )}
      {isAdding && (
        <AddPropertyDialog objects={objects} templates={templates ?? []} onClose={() => setIsAdding(false)} />
      )}
    </div>
  );
}
