import type { NewTracker, Tracker } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Cable, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProject } from '../../project/context.ts';
import { Button } from '../../ui/button.tsx';
import { Collapsible } from '../../ui/collapsible.tsx';
import { CopyField } from '../../ui/copy.tsx';
import { Dialog, FormDialog } from '../../ui/dialog.tsx';
import { Field } from '../../ui/form.tsx';
import { pluralise } from '../../ui/format.ts';
import { EmptyState, QueryResult } from '../../ui/states.tsx';
import { Time } from '../../ui/time.tsx';
import { ConnectionCard, type ConnectionDialog } from '../connection.tsx';
import { SettingsHeading } from '../heading.tsx';
import { trackersQuery } from '../queries.ts';
import { TrackerForm } from './form.tsx';
import { TRACKER_KINDS } from './kinds.ts';
import { TrackerTasks } from './tasks.tsx';

type TrackerReply = Tracker & { inbound: { secret?: string } };

export function TrackerSettings(): ReactNode {
  const project = useProject();
  const queryClient = useQueryClient();
  const list = useQuery(trackersQuery(project));
  const [isAdding, setIsAdding] = useState(false);
  const [withSecret, setWithSecret] = useState<TrackerReply>();
  const onChanged = (reply?: TrackerReply): void => {
    void queryClient.invalidateQueries(trackersQuery(project));
    if (reply?.inbound.secret) setWithSecret(reply);
  };
  const add = (
    <Button icon={Plus} className="primary" onClick={() => setIsAdding(true)}>
      Connect a tracker
    </Button>
  );
  return (
    <>
      <SettingsHeading title="Trackers" action={add}>
        Mirror issues to GitHub, GitLab, Jira or Linear. Status and comments flow both ways.
      </SettingsHeading>
      <QueryResult query={list}>
        {(all) =>
          all.length ? (
            all.map((tracker) => <TrackerCard key={tracker.id} tracker={tracker} onChanged={onChanged} />)
          ) : (
            <EmptyState icon={Cable} title="No tracker is connected" />
          )
        }
      </QueryResult>
      {isAdding && (
        <TrackerForm
          onSave={(fields) => project.trackers.create(fields).then(onChanged)}
          onClose={() => setIsAdding(false)}
        />
      )}
      {withSecret && (
        <Dialog
          title={`Let ${TRACKER_KINDS[withSecret.kind].name} report back`}
          onClose={() => setWithSecret(undefined)}
        >
          <InboundWebhookHelp tracker={withSecret} />
        </Dialog>
      )}
    </>
  );
}

function InboundWebhookHelp({ tracker: { kind, inbound } }: { tracker: TrackerReply }): ReactNode {
  const { inbound: instructions, picksSecret } = TRACKER_KINDS[kind];
  return (
    <div className="stack">
      <p className="muted">{instructions}</p>
      <CopyField label="Webhook address" value={inbound.url} />
      {inbound.secret && !picksSecret && <CopyField label="Secret, shown only now" value={inbound.secret} />}
    </div>
  );
}

function TrackerCard({ tracker, onChanged }: { tracker: Tracker; onChanged(reply?: TrackerReply): void }): ReactNode {
  const { trackers } = useProject();
  const { id, kind, target, mirrored, inbound, enabled, health } = tracker;
  const { name, picksSecret } = TRACKER_KINDS[kind];
  const [dialog, setDialog] = useState<ConnectionDialog>();
  const close = (): void => setDialog(undefined);
  const save = ({ target, baseUrl, issueType, credential }: NewTracker): Promise<void> =>
    trackers.update(id, { target, baseUrl, issueType, credential: credential || undefined }).then(onChanged);
  const rotate = (text: (name: string) => string): Promise<void> =>
    trackers
      .rotateSecret(id, { secret: text('secret') || undefined })
      .then((reply) => onChanged(text('secret') ? undefined : reply));
  const subtitle = (
    <>
      {pluralise(mirrored, 'issue')} mirrored ·{' '}
      {inbound.lastEventAt ? (
        <>
          last event from {name} <Time at={inbound.lastEventAt} />
        </>
      ) : (
        `no event from ${name} yet`
      )}
    </>
  );
  return (
    <ConnectionCard
      title={`${name} · ${target}`}
      subtitle={subtitle}
      health={health}
      isEnabled={enabled}
      action={
        <Button className="small" onClick={() => trackers.sync(id).then(onChanged)}>
          Sync now
        </Button>
      }
      onEnable={(to) => trackers.update(id, { enabled: to }).then(onChanged)}
      onOpenDialog={setDialog}
    >
      {health.waiting > 0 && (
        <Collapsible title="Waiting work">
          <TrackerTasks tracker={id} />
        </Collapsible>
      )}
      <Collapsible title={`Events from ${name}`}>
        <InboundWebhookHelp tracker={tracker} />
      </Collapsible>
      {dialog === 'edit' && <TrackerForm tracker={tracker} onSave={save} onClose={close} />}
      {dialog === 'secret' && (
        <FormDialog title="Replace the secret" action="Replace" onSubmit={rotate} onClose={close}>
          <Field
            label={`Secret from ${name}`}
            name="secret"
            type="password"
            minLength={16}
            required={picksSecret}
            hint={!picksSecret && 'Leave it empty for a new random one. The old one stops working at once.'}
          />
        </FormDialog>
      )}
      {dialog === 'remove' && (
        <FormDialog
          title={`Disconnect ${name}?`}
          action="Disconnect"
          isDangerous
          onSubmit={() => trackers.delete(id).then(() => onChanged())}
          onClose={close}
        >
          <p>The copies stay in {name}, and are no longer kept in step.</p>
        </FormDialog>
      )}
    </ConnectionCard>
  );
}
