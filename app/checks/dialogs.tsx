import type { FailureGrouping, RaisedIssues } from '@storeyboard/sdk';
import { type ReactNode, useState } from 'react';
import { useProject } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, FormDialog } from '../ui/dialog.tsx';
import { type Choices, Form, SelectField } from '../ui/form.tsx';
import { notify } from '../ui/toasts.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { RaisedIssuesView, summaryOf } from './raised-issues.tsx';

const GROUPINGS: Choices = [
  ['storey', 'One issue for each storey'],
  ['space', 'One issue for each room'],
];

const groupingOf = (text: string): FailureGrouping | undefined => (text || undefined) as FailureGrouping | undefined;

interface RaiseProps {
  file?: File;
  /** These are the names of the specifications. */
  names: string[];
  hasFailures: boolean;
  onClose(): void;
}

export const raiseTitleOf = (hasFailures: boolean): string =>
  hasFailures ? 'Turn failures into issues' : 'Update raised issues';

export function RaiseIssuesDialog({ file, names, hasFailures, onClose }: RaiseProps): ReactNode {
  const { model } = useOpenModel();
  const [explained, setExplained] = useState<RaisedIssues>();
  const raise = async (text: (name: string) => string, data: FormData): Promise<void> => {
    const specification = String(data.get('specification')) || undefined;
    const raised = await model.checks.raiseIssues({ file, groupBy: groupingOf(text('grouping')), specification });
    if (raised.notes.length) return setExplained(raised);
    notify(summaryOf(raised));
    onClose();
  };
  return (
    <Dialog title={raiseTitleOf(hasFailures)} onClose={onClose}>
      {explained ? (
        <>
          <RaisedIssuesView raised={explained} />
          <div className="row end">
            <Button className="primary" autoFocus onClick={onClose}>
              Done
            </Button>
          </div>
        </>
      ) : (
        <Form action={hasFailures ? 'Raise issues' : 'Update issues'} onSubmit={raise} onCancel={onClose}>
          <SelectField
            label="Specification"
            name="specification"
            options={[['', 'All'], ...names.map((name): Choices[number] => [name, name])]}
            hint="Issues that were raised before are resolved if their objects now pass."
          />
          {hasFailures && (
            <SelectField
              label="Grouping"
              name="grouping"
              options={GROUPINGS}
              hint="Failures that already have an issue stay in it, so none is raised twice."
            />
          )}
        </Form>
      )}
    </Dialog>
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
