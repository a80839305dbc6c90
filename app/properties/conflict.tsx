import type { Conflict, EditValue, Property } from '@storeyboard/sdk';
import { useQuery } from '@tanstack/react-query';
import { GitCompareArrows } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useUserLookup } from '../project/queries.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { ObjectLink } from '../workspace/object-link.tsx';
import { readValue, ValueField } from './value-field.tsx';
import { formatEdit, formatValueWithUnit, propertyOf } from './values.ts';

interface ConflictSide {
  key: string;
  text: string;
  author: string;
  /** A number in a unit that the file no longer uses cannot be kept as it is. */
  isInOldUnit?: boolean;
  keep(): void;
}

/** Shows each side's value and author, with a button that keeps it. */
export function ConflictCard({ conflict, namesObject }: { conflict: Conflict; namesObject: boolean }): ReactNode {
  const userOf = useUserLookup();
  const { review, revision } = useOpenModel();
  const { object, set, name, edits } = conflict;
  const { data: fileObject } = useQuery({
    queryKey: ['file-object', revision.id, object],
    queryFn: () => review.fileObject(object),
    staleTime: Infinity,
  });
  const fileProperty: Property | undefined =
    fileObject &&
    (propertyOf({ sets: fileObject.own }, set, name) ?? propertyOf({ sets: fileObject.inherited }, set, name));
  const [retyping, setRetyping] = useState<string>();
  const type = fileProperty?.type ?? conflict.shown.type ?? 'IfcReal';
  const valueType = { type, unit: fileProperty?.unit ?? review.revision()?.units[type] };
  const sides: ConflictSide[] = edits.map((edit) => ({
    key: edit.id,
    text: formatEdit(edit, edit.unit ?? fileProperty?.unit),
    isInOldUnit: edit.unit !== undefined,
    author: userOf(edit.by).name,
    keep: () => review.resolve(edit),
  }));
  // Edits that agree with each other are disputed by a newer file.
  const conflictsWithFile =
    new Set(sides.map(({ text }) => text)).size === 1 || edits.some((edit) => edit.revision !== revision.id);
  if (fileObject && conflictsWithFile)
    sides.push({
      key: 'file',
      text: fileProperty ? formatValueWithUnit(fileProperty.value, fileProperty.unit) : 'Absent',
      author: `The file, revision ${revision.number}`,
      keep: () =>
        review.change([
          { object, set, name, ...(fileProperty ? { value: fileProperty.value as EditValue } : { remove: true }) },
        ]),
    });
  return (
    <section className="conflict" aria-label={`Conflict on ${name}`}>
      <header className="row top">
        <GitCompareArrows />
        <div className="grow">
          <h3>Conflict on {name}</h3>
          <p className="hint">{namesObject ? <ObjectLink id={object} /> : set}</p>
        </div>
      </header>
      {sides.map(({ key, text, author, isInOldUnit, keep }) => (
        <div key={key} className="row">
          <div className="grow">
            <strong className="prose">{text}</strong>
            <p className="hint">{author}</p>
          </div>
          {review.canWrite && isInOldUnit && (
            <Button className="small" onClick={() => setRetyping(text)}>
              Enter again
            </Button>
          )}
          {review.canWrite && !isInOldUnit && (
            <Button className="small" label={`Keep ${text}, from ${author}`} onClick={keep}>
              Keep
            </Button>
          )}
        </div>
      ))}
      {retyping && (
        <FormDialog
          title={`Enter ${name} again`}
          action="Save"
          onSubmit={(text) => review.change([{ object, set, name, value: readValue(text('value'), valueType) }])}
          onClose={() => setRetyping(undefined)}
        >
          <p>The edit says {retyping}, and the file now uses another unit.</p>
          <ValueField label="Value" valueType={valueType} />
        </FormDialog>
      )}
    </section>
  );
}
