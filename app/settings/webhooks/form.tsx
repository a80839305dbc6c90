import type { NewWebhook, Webhook, WebhookEventType } from '@storeyboard/sdk';
import type { ReactNode } from 'react';
import { FormDialog } from '../../ui/dialog.tsx';
import { Checkbox, Field } from '../../ui/form.tsx';

interface Props {
  webhook?: Webhook;
  onSave(fields: NewWebhook): Promise<void>;
  onClose(): void;
}

const EVENTS: Record<WebhookEventType, string> = {
  'issue.created': 'Issue raised',
  'issue.updated': 'Issue changed',
  'issue.deleted': 'Issue deleted',
  'issue.restored': 'Issue restored',
  'comment.created': 'Comment written',
  'edit.created': 'Property edited',
  'edit.withdrawn': 'Edits taken back',
  'edit.conflict': 'Edits in conflict',
  'revision.ready': 'Revision ready',
  'revision.failed': 'Revision failed',
};

export function WebhookForm({ webhook, onSave, onClose }: Props): ReactNode {
  const save = (text: (name: string) => string, data: FormData): Promise<void> => {
    const events = data.getAll('events') as WebhookEventType[];
    if (!events.length) throw new Error('Choose at least one event.');
    return onSave({ url: text('url'), description: text('description'), events });
  };
  return (
    <FormDialog title={webhook ? 'Edit the webhook' : 'Add a webhook'} action="Save" onSubmit={save} onClose={onClose}>
      <Field
        label="Address"
        name="url"
        type="url"
        defaultValue={webhook?.url}
        placeholder="https://"
        hint="A public https address."
        required
      />
      <Field label="Description" name="description" defaultValue={webhook?.description} maxLength={255} />
      <fieldset className="field">
        <legend>Events</legend>
        <div className="checkbox-grid">
          {Object.entries(EVENTS).map(([type, label]) => (
            <Checkbox
              key={type}
              name="events"
              value={type}
              defaultChecked={webhook?.events.some((event) => event === type) ?? true}
            >
              {label}
            </Checkbox>
          ))}
        </div>
      </fieldset>
    </FormDialog>
  );
}
