import './presence.css';
import type { LiveStatus, Review } from '@storeyboard/sdk';
import { useStatus } from '@storeyboard/sdk/react';
import { type ReactNode, useEffect } from 'react';
import { useIssueBoard } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { pluralise } from '../ui/format.ts';
import { Notice, type Tone } from '../ui/states.tsx';

/** Combines the status of the project's issues with that of the open model. */
function useCombinedStatus(review: Review | undefined): Omit<LiveStatus, 'saved'> {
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

function describeStatus({ online, unsaved }: Pick<LiveStatus, 'online' | 'unsaved'>): [Tone, string] {
  if (online) return unsaved ? ['accent', 'Saving…'] : ['good', 'Online · saved'];
  return ['warning', unsaved ? `Offline · ${pluralise(unsaved, 'change')} to send` : 'Offline'];
}

export function SyncStatus({ review }: { review?: Review }): ReactNode {
  const status = useCombinedStatus(review);
  const [tone, text] = describeStatus(status);
  const isAtRisk = status.unsaved > 0 && !status.keptLocally;
  useEffect(() => {
    if (!isAtRisk) return;
    const confirmLeaving = (event: Event): void => event.preventDefault();
    addEventListener('beforeunload', confirmLeaving);
    return () => removeEventListener('beforeunload', confirmLeaving);
  }, [isAtRisk]);
  return (
    <output
      className="sync-status"
      aria-label="Connection"
      data-tone={tone}
      title={status.online ? undefined : 'You can go on working. Changes are sent when the connection returns.'}
    >
      {text}
    </output>
  );
}

/** Shows the problems that the user must act on, which the small indicator would understate. */
export function SyncWarning({ review }: { review?: Review }): ReactNode {
  const { online, unsaved, keptLocally, error } = useCombinedStatus(review);
  if (error?.details.trashed)
    return (
      <Notice
        tone="warning"
        action={
          <Button className="small" onClick={() => location.reload()}>
            Reload
          </Button>
        }
      >
        This is in the trash. An admin can restore it.{' '}
        {unsaved > 0 &&
          `${pluralise(unsaved, 'change is', 'changes are')} kept ${keptLocally ? 'on this device' : 'in this tab only'} until then.`}
      </Notice>
    );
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
          `${pluralise(unsaved, 'change')} could not be saved${isGone ? '.' : ', and will be sent when you sign in again.'}`}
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
