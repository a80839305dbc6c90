import { type Board, StoreyboardError } from '@storeyboard/sdk';
import { useBoard, useStoreyboard } from '@storeyboard/sdk/react';
import { type ReactNode, useEffect, useMemo, useState } from 'react';
import { Link } from 'wouter';
import { type Account, forgetToken } from '../session/accounts.ts';
import { SignIn } from '../session/sign-in.tsx';
import { isTrashedError } from '../trash/errors.ts';
import { TrashedProjectPage } from '../trash/projects.tsx';
import { LoadError, Loading } from '../ui/states.tsx';
import { BoardContext, MeContext, ProjectContext } from './context.ts';
import { useProjectPolling } from './queries.ts';

interface Props {
  id: string;
  account: Account;
  children: ReactNode;
}

/** Opens a project, and renders its children once the project's issues have loaded. */
export function ProjectProvider({ id, account, children }: Props): ReactNode {
  const client = useStoreyboard();
  const project = useMemo(() => client.project(id), [client, id]);
  const { board, error: openingError } = useBoard(id);
  const lateRefusal = useLateRefusal(board);
  const error = openingError ?? lateRefusal;
  useProjectPolling(project, board);

  if (error instanceof StoreyboardError && error.status === 401) return <Expired token={account.token} />;
  if (isTrashedError(error)) return <TrashedProjectPage id={id} account={account} />;
  if (error) return <LoadError error={error} action={<Link to="/">Go to your projects</Link>} />;
  if (!board) return <Loading label="Opening the project" />;
  return (
    <ProjectContext value={project}>
      <MeContext value={account.me}>
        <BoardContext value={board}>{children}</BoardContext>
      </MeContext>
    </ProjectContext>
  );
}

/**
 * On a slow connection the kept copy opens before the server can refuse the token or the project. That refusal counts
 * as a failure to open, unless the user has begun to type: leaving the page would then lose their text.
 */
function useLateRefusal(board: Board | undefined): Error | undefined {
  const [refusal, setRefusal] = useState<Error>();
  useEffect(() => {
    if (!board) return;
    const unsubscribe = board.subscribe(check);
    addEventListener('input', stop);
    check();
    return stop;

    function check(): void {
      const status = board?.status();
      if (status?.online) stop();
      else if (status?.error?.status) setRefusal(status.error);
    }
    function stop(): void {
      unsubscribe();
      removeEventListener('input', stop);
    }
  }, [board]);
  return refusal;
}

function Expired({ token }: { token: string }): ReactNode {
  useEffect(() => forgetToken(token), [token]);
  return (
    <SignIn reason="Your access has expired or was revoked. Changes that were not saved are kept on this device, and are sent when you sign in again." />
  );
}
