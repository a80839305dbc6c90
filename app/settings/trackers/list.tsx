import type { NewTracker, Tracker } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Cable, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProject } from '../../project/context.ts';
import { Button } from '../../ui/button.tsx';
import { CopyField } from '../../ui/copy.tsx';
import { Ask, Dialog } from '../../ui/dialog.tsx';
import { Fold } from '../../ui/fold.tsx';
import { Field } from '../../ui/form.tsx';
import { counted } from '../../ui/format.ts';
import { Empty, Loaded } from '../../ui/states.tsx';
import { Time } from '../../ui/time.tsx';
import { Connection, type Request } from '../connection.tsx';
import { Heading } from '../heading.tsx';
import { trackersQuery } from '../queries.ts';
import { TrackerForm } from './form.tsx';
import { KINDS } from './kinds.ts';
import { Tasks } from './tasks.tsx';

type Reply = Tracker & { inbound: { secret?: string } };

export function Trackers(): ReactNode {
  const project = useProject();
  const queryClient = useQueryClient();
  const list = useQuery(trackersQuery(project));
  const [isAdding, setIsAdding] = useState(false);
  const [withSecret, setWithSecret] = useState<Reply>();
  const changed = (reply?: Reply): void => {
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
      <Heading title="Trackers" action={add}>
        Mirror issues to GitHub, GitLab, Jira or Linear. Status and comments flow both ways.
      </Heading>
      <Loaded query={list}>
        {(all) =>
          all.length ? (
            all.map((tracker) => <Entry key={tracker.id} tracker={tracker} onChanged={changed} />)
          ) : (
            <Empty icon={Cable} title="No tracker is connected" />
          )
        }
      </Loaded>
      {isAdding && (
        <TrackerForm
          onSave={(fields) => project.trackers.create(fields).then(changed)}
          onClose={() => setIsAdding(false)}
        />
      )}
      {withSecret && (
        <Dialog title={`Let ${KINDS[withSecret.kind].name} report back`} onClose={() => setWithSecret(undefined)}>
          <Inbound tracker={withSecret} />
        </Dialog>
      )}
    </>
  );
}

function Inbound({ tracker: { kind, inbound } }: { tracker: Reply }): ReactNode {
  return (
    <div className="stack">
      <p className="muted">{KINDS[kind].inbound}</p>
      <CopyField label="Webhook address" value={inbound.url} />
      {inbound.secret && kind !== 'linear' && <CopyField label="Secret, shown only now" value={inbound.secret} />}
    </div>
  );
}

function Entry({ tracker, onChanged }: { tracker: Tracker; onChanged(reply?: Reply): void }): ReactNode {
  const { trackers } = useProject();
  const { id, kind, target, mirrored, inbound, enabled, health } = tracker;
  const { name } = KINDS[kind];
  const [request, setRequest] = useState<Request>();
  const close = (): void => setRequest(undefined);
  const save = ({ target, baseUrl, issueType, credential }: NewTracker): Promise<void> =>
    trackers.update(id, { target, baseUrl, issueType, credential: credential || undefined }).then(onChanged);
  const rotate = (text: (name: string) => string): Promise<void> =>
    trackers
      .rotateSecret(id, { secret: text('secret') || undefined })
      .then((reply) => onChanged(text('secret') ? undefined : reply));
  const subtitle = (
    <>
      {counted(mirrored, 'issue')} mirrored ·{' '}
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
    <Connection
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
      onRequest={setRequest}
    >
      {health.waiting > 0 && (
        <Fold title="Waiting work">
          <Tasks tracker={id} />
        </Fold>
      )}
      <Fold title={`Events from ${name}`}>
        <Inbound tracker={tracker} />
      </Fold>
      {request === 'edit' && <TrackerForm tracker={tracker} onSave={save} onClose={close} />}
      {request === 'secret' && (
        <Ask title="Replace the secret" action="Replace" onSubmit={rotate} onClose={close}>
          <Field
            label={`Secret from ${name}`}
            name="secret"
            type="password"
            minLength={16}
            required={kind === 'linear'}
            hint={kind !== 'linear' && 'Leave it empty for a new random one. The old one stops working at once.'}
          />
        </Ask>
      )}
      {request === 'remove' && (
        <Ask
          title={`Disconnect ${name}?`}
          action="Disconnect"
          isDangerous
          onSubmit={() => trackers.delete(id).then(() => onChanged())}
          onClose={close}
        >
          <p>The copies stay in {name}, and are no longer kept in step.</p>
        </Ask>
      )}
    </Connection>
  );
}
