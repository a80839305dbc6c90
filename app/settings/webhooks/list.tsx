import type { Webhook } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Plus, Webhook as WebhookIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProject } from '../../project/context.ts';
import { Button } from '../../ui/button.tsx';
import { Collapsible } from '../../ui/collapsible.tsx';
import { CopyField } from '../../ui/copy.tsx';
import { Dialog, FormDialog } from '../../ui/dialog.tsx';
import { EmptyState, QueryResult } from '../../ui/states.tsx';
import { notify } from '../../ui/toasts.tsx';
import { ConnectionCard, type ConnectionDialog } from '../connection.tsx';
import { SettingsHeading } from '../heading.tsx';
import { webhooksQuery } from '../queries.ts';
import { Deliveries } from './deliveries.tsx';
import { WebhookForm } from './form.tsx';

export function WebhookSettings(): ReactNode {
  const project = useProject();
  const queryClient = useQueryClient();
  const list = useQuery(webhooksQuery(project));
  const [isAdding, setIsAdding] = useState(false);
  const [secret, setSecret] = useState<string>();
  const onChanged = (reply?: Webhook & { secret?: string }): void => {
    void queryClient.invalidateQueries(webhooksQuery(project));
    if (reply?.secret) setSecret(reply.secret);
  };
  const add = (
    <Button icon={Plus} className="primary" onClick={() => setIsAdding(true)}>
      Add a webhook
    </Button>
  );
  return (
    <>
      <SettingsHeading title="Webhooks" action={add}>
        Signed events for your own services, sent again until they arrive.
      </SettingsHeading>
      <QueryResult query={list}>
        {(all) =>
          all.length ? (
            all.map((webhook) => <WebhookCard key={webhook.id} webhook={webhook} onChanged={onChanged} />)
          ) : (
            <EmptyState icon={WebhookIcon} title="No webhooks yet" />
          )
        }
      </QueryResult>
      {isAdding && (
        <WebhookForm
          onSave={(fields) => project.webhooks.create(fields).then(onChanged)}
          onClose={() => setIsAdding(false)}
        />
      )}
      {secret && (
        <Dialog title="The webhook’s secret" onClose={() => setSecret(undefined)}>
          <CopyField label="Secret" value={secret} />
          <p className="muted">
            Your service verifies deliveries with it, by the Standard Webhooks scheme. It is shown only now.
          </p>
        </Dialog>
      )}
    </>
  );
}

function WebhookCard({ webhook, onChanged }: { webhook: Webhook; onChanged(reply?: Webhook): void }): ReactNode {
  const { webhooks } = useProject();
  const { id, url, description, events, enabled, health } = webhook;
  const [dialog, setDialog] = useState<ConnectionDialog>();
  const close = (): void => setDialog(undefined);
  const test = async (): Promise<void> => {
    await webhooks.test(id);
    notify('A test event is on its way. Its outcome shows under Deliveries.');
    onChanged();
  };
  return (
    <ConnectionCard
      title={url}
      subtitle={[description, events.join(', ')].filter(Boolean).join(' · ')}
      health={health}
      isEnabled={enabled}
      action={
        <Button className="small" onClick={test}>
          Send a test
        </Button>
      }
      onEnable={(to) => webhooks.update(id, { enabled: to }).then(onChanged)}
      onOpenDialog={setDialog}
    >
      <Collapsible title="Deliveries">
        <Deliveries webhook={id} />
      </Collapsible>
      {dialog === 'edit' && (
        <WebhookForm
          webhook={webhook}
          onSave={(fields) => webhooks.update(id, fields).then(onChanged)}
          onClose={close}
        />
      )}
      {dialog === 'secret' && (
        <FormDialog
          title="Replace the secret?"
          action="Replace"
          onSubmit={() => webhooks.rotateSecret(id).then(onChanged)}
          onClose={close}
        >
          <p>For a day, deliveries are signed with the old secret too, so that your service can change over.</p>
        </FormDialog>
      )}
      {dialog === 'remove' && (
        <FormDialog
          title="Remove the webhook?"
          action="Remove"
          isDangerous
          onSubmit={() => webhooks.delete(id).then(() => onChanged())}
          onClose={close}
        >
          <p>Events that still wait for it will not be sent.</p>
        </FormDialog>
      )}
    </ConnectionCard>
  );
}
