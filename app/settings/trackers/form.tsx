import type { NewTracker, Tracker, TrackerKind } from '@storeyboard/sdk';
import { type ReactNode, useState } from 'react';
import { SegmentedControl } from '../../ui/button.tsx';
import { FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, Field } from '../../ui/form.tsx';
import { TRACKER_KINDS } from './kinds.ts';

interface Props {
  tracker?: Tracker;
  /** When editing, an empty credential means the one that is stored. */
  onSave(fields: NewTracker): Promise<void>;
  onClose(): void;
}

export function TrackerForm({ tracker, onSave, onClose }: Props): ReactNode {
  const [kind, setKind] = useState(tracker?.kind ?? 'github');
  const { name, target, credential, exampleSite, defaultIssueType } = TRACKER_KINDS[kind];
  const save = (text: (name: string) => string, data: FormData): Promise<void> =>
    onSave({
      kind,
      target: text('target'),
      credential: text('credential'),
      baseUrl: text('baseUrl') || null,
      issueType: text('issueType') || null,
      mirrorExisting: data.has('mirrorExisting'),
    });
  return (
    <FormDialog
      title={tracker ? `Edit the connection to ${name}` : 'Connect a tracker'}
      action={tracker ? 'Save' : 'Connect'}
      onSubmit={save}
      onClose={onClose}
    >
      {!tracker && (
        <SegmentedControl
          label="Tracker"
          options={Object.entries(TRACKER_KINDS).map(([id, each]) => [id as TrackerKind, each.name])}
          value={kind}
          onChange={setKind}
        />
      )}
      <Field label={target[0]} name="target" placeholder={target[1]} defaultValue={tracker?.target} required />
      <Field
        label="Credential"
        name="credential"
        type="password"
        autoComplete="new-password"
        placeholder={tracker && 'Unchanged'}
        hint={`${credential} It is stored encrypted and never shown.`}
        required={!tracker}
      />
      <Field
        label={exampleSite ? 'Site' : 'API address (optional)'}
        name="baseUrl"
        type="url"
        defaultValue={tracker?.baseUrl ?? ''}
        hint={exampleSite ? `Such as ${exampleSite}.` : 'Only for a server of your own.'}
        required={exampleSite !== undefined}
      />
      {defaultIssueType && (
        <Field
          label="Issue type (optional)"
          name="issueType"
          placeholder={defaultIssueType}
          defaultValue={tracker?.issueType ?? ''}
        />
      )}
      {!tracker && <Checkbox name="mirrorExisting">Also mirror the issues that are open now</Checkbox>}
    </FormDialog>
  );
}
