import type { Health } from '@storeyboard/sdk';
import { KeyRound, Pause, Pencil, Play, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { Badge, Notice, type Tone } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';

export type ConnectionDialog = 'edit' | 'secret' | 'remove';

interface Props {
  title: string;
  subtitle: ReactNode;
  health: Health;
  isEnabled: boolean;
  action: ReactNode;
  onEnable(isEnabled: boolean): Promise<unknown>;
  onOpenDialog(dialog: ConnectionDialog): void;
  children: ReactNode;
}

const STATES: Record<Health['state'], [label: string, tone: Tone]> = {
  ok: ['Healthy', 'good'],
  retrying: ['Retrying', 'warning'],
  failing: ['Needs attention', 'danger'],
  disabled: ['Disabled', 'neutral'],
};

/** Shows a webhook or a tracker, with its health and its actions. */
export function ConnectionCard({
  title,
  subtitle,
  health,
  isEnabled,
  action,
  onEnable,
  onOpenDialog,
  children,
}: Props): ReactNode {
  const { state, detail, waiting, lastSuccessAt, retryAt } = health;
  const [label, tone] = STATES[state];
  return (
    <section className="card connection" aria-label={title}>
      <div className="card-row stack tight">
        <div className="row">
          <h3 className="truncate">{title}</h3>
          <Badge tone={tone}>{label}</Badge>
          <span className="grow" />
          {action}
          <Menu label={`Actions for ${title}`}>
            <MenuItem icon={Pencil} onSelect={() => onOpenDialog('edit')}>
              Edit
            </MenuItem>
            <MenuItem icon={KeyRound} onSelect={() => onOpenDialog('secret')}>
              Replace the secret
            </MenuItem>
            <MenuItem icon={isEnabled ? Pause : Play} onSelect={() => onEnable(!isEnabled)}>
              {isEnabled ? 'Disable' : 'Enable'}
            </MenuItem>
            <MenuItem icon={Trash2} onSelect={() => onOpenDialog('remove')}>
              Remove
            </MenuItem>
          </Menu>
        </div>
        {detail && <Notice tone={tone}>{detail}</Notice>}
        <div className="hint">
          <p>{subtitle}</p>
          <p>
            {lastSuccessAt ? (
              <>
                Last success <Time at={lastSuccessAt} />
              </>
            ) : (
              'No success yet'
            )}
            {` · ${waiting ? waiting.toLocaleString('en') : 'nothing'} waiting`}
            {retryAt && (
              <>
                {' · next try '}
                <Time at={retryAt} isDue />
              </>
            )}
          </p>
        </div>
      </div>
      {children}
    </section>
  );
}
