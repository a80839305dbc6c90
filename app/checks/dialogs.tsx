import type { FailureGrouping } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { useProject } from '../project/context.ts';
import { FormDialog } from '../ui/dialog.tsx';
import { type Choices, SelectField } from '../ui/form.tsx';
import { pluralise } from '../ui/format.ts';
import { notify } from '../ui/toasts.tsx';
import { useOpenModel } from '../workspace/context.ts';

const GROUPINGS: Choices = [
  ['storey', 'One issue for each storey'],
  ['space', 'One issue for each room'],
];

const groupingOf = (text: string): FailureGrouping | undefined => (text || undefined) as FailureGrouping | undefined;

export function RaiseIssuesDialog({
  file,
  names,
  onClose,
}: {
  file?: File;
  names: string[];
  onClose(): void;
}): ReactNode {
  const { model } = useOpenModel();
  const raise = async (text: (name: string) => string, data: FormData): Promise<void> => {
    const specification = String(data.get('specification')) || undefined;
    const { created, updated, resolved, unchanged } = await model.checks.raiseIssues({
      file,
      groupBy: groupingOf(text('grouping')),
      specification,
    });
    notify(
      `${pluralise(created.length, 'issue')} raised, ${updated.length} updated, ${resolved.length} resolved, ${unchanged.length} unchanged.`,
    );
  };
  return (
    <FormDialog title="Turn failures into issues" action="Raise issues" onSubmit={raise} onClose={onClose}>
      <SelectField
        label="Specification"
        name="specification"
        options={[['', 'All that fail'], ...names.map((name): Choices[number] => [name, name])]}
      />
      <SelectField
        label="Grouping"
        name="grouping"
        options={GROUPINGS}
        hint="Doing it again updates these issues and adds none twice."
      />
    </FormDialog>
  );
}

export function KeepRequirementsDialog({
  file,
  onKept,
  onClose,
}: {
  file: File;
  onKept(): void;
  onClose(): void;
}): ReactNode {
  const project = useProject();
  const keep = (text: (name: string) => string): Promise<void> =>
    project.requirements.set(file, { filename: file.name, issues: groupingOf(text('grouping')) }).then(onKept);
  return (
    <FormDialog title={`Keep ${file.name}`} action="Keep" onSubmit={keep} onClose={onClose}>
      <p className="muted">It runs on every new revision of the project’s models, in place of any file kept before.</p>
      <SelectField label="When a check fails" name="grouping" options={[['', 'Only show the result'], ...GROUPINGS]} />
    </FormDialog>
  );
}
