import './presence.css';
import type { LiveStatus, Review } from '@storeyboard/sdk';
import { useStatus } from '@storeyboard/sdk/react';
import { type ReactNode, useEffect } from 'react';
import { useIssueBoard } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { counted } from '../ui/format.ts';
import { Notice, type Tone } from '../ui/states.tsx';

/** The project's issues and the open model, as one. */
function useJointStatus(review: Review | undefined): Omit<LiveStatus, 'saved'> {
  const board = useIssueBoard();
  const issues = useStatus(board);
  const model = useStatus(review ?? board);
  return {
    online: issues.online && model.online,
    unsaved: issues.unsaved + (review ? model.unsaved : 0),
    keptLocally: issues.keptLocally && model.keptLocally,
    error: issues.error ?? model.error,
  };
}

function inWords({ online, unsaved }: Pick<LiveStatus, 'online' | 'unsaved'>): [Tone, string] {
  if (online) return unsaved ? ['accent', 'Saving…'] : ['good', 'Online · saved'];
  return ['warning', unsaved ? `Offline · ${counted(unsaved, 'change')} to send` : 'Offline'];
}

export function SyncStatus({ review }: { review?: Review }): ReactNode {
  const status = useJointStatus(review);
  const [tone, text] = inWords(status);
  const isAtRisk = status.unsaved > 0 && !status.keptLocally;
  useEffect(() => {
    if (!isAtRisk) return;
    const ask = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', ask);
    return () => removeEventListener('beforeunload', ask);
  }, [isAtRisk]);
  return (
    <output
      className="sync"
      aria-label="Connection"
      data-tone={tone}
      title={status.online ? undefined : 'You can go on working. Changes are sent when the connection returns.'}
    >
      {text}
    </output>
  );
}

/** What the user must act on, which the small indicator would understate. */
export function SyncWarning({ review }: { review?: Review }): ReactNode {
  const { online, unsaved, keptLocally, error } = useJointStatus(review);
  if (error && error.code !== 'closed') {
    const isGone = error.status === 404;
    const cause = isGone
      ? 'This has been deleted on the server.'
      : 'Your access has expired or was revoked. Ask an admin for a new link.';
    return (
      <Notice
        tone="danger"
        action={
          <Button className="small" onClick={() => location.reload()}>
            Reload
          </Button>
        }
      >
        {cause}{' '}
        {unsaved > 0 &&
          `${counted(unsaved, 'change')} could not be saved${isGone ? '.' : ', and will be sent when you sign in again.'}`}
      </Notice>
    );
  }
  if (online || !unsaved || keptLocally) return null;
  return (
    <Notice tone="warning">
      This browser lets the page store nothing. Keep this tab open until you are online again, or your changes are lost.
    </Notice>
  );
}
