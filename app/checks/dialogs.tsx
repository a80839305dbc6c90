import type { FailureGrouping } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { useProject } from '../project/context.ts';
import { Ask } from '../ui/dialog.tsx';
import { Choice, type Choices } from '../ui/form.tsx';
import { counted } from '../ui/format.ts';
import { notify } from '../ui/toasts.tsx';
import { useOpenModel } from '../workspace/context.ts';

const GROUPINGS: Choices = [
  ['storey', 'One issue for each storey'],
  ['space', 'One issue for each room'],
];

const groupingOf = (text: string): FailureGrouping | undefined => (text || undefined) as FailureGrouping | undefined;

export function RaiseDialog({ file, names, onClose }: { file?: File; names: string[]; onClose(): void }): ReactNode {
  const { model } = useOpenModel();
  const raise = async (text: (name: string) => string, data: FormData): Promise<void> => {
    const specification = String(data.get('specification')) || undefined;
    const { created, updated, resolved, unchanged } = await model.checks.raiseIssues({
      file,
      groupBy: groupingOf(text('grouping')),
      specification,
    });
    notify(
      `${counted(created.length, 'issue')} raised, ${updated.length} updated, ${resolved.length} resolved, ${unchanged.length} unchanged.`,
    );
  };
  return (
    <Ask title="Turn failures into issues" action="Raise issues" onSubmit={raise} onClose={onClose}>
      <Choice
        label="Specification"
        name="specification"
        options={[['', 'All that fail'], ...names.map((name): Choices[number] => [name, name])]}
      />
      <Choice
        label="Grouping"
        name="grouping"
        options={GROUPINGS}
        hint="Doing it again updates these issues and adds none twice."
      />
    </Ask>
  );
}

export function KeepDialog({ file, onKept, onClose }: { file: File; onKept(): void; onClose(): void }): ReactNode {
  const project = useProject();
  const keep = (text: (name: string) => string): Promise<void> =>
    project.requirements.set(file, { filename: file.name, issues: groupingOf(text('grouping')) }).then(onKept);
  return (
    <Ask title={`Keep ${file.name}`} action="Keep" onSubmit={keep} onClose={onClose}>
      <p className="muted">It runs on every new revision of the project’s models, in place of any file kept before.</p>
      <Choice label="When a check fails" name="grouping" options={[['', 'Only show the result'], ...GROUPINGS]} />
    </Ask>
  );
}
