import type { Token } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { UserPlus, Users } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProject } from '../project/context.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Button } from '../ui/button.tsx';
import { Ask } from '../ui/dialog.tsx';
import { capitalised } from '../ui/format.ts';
import { Badge, Empty, Loaded } from '../ui/states.tsx';
import { dayOf } from '../ui/time.tsx';
import { Heading } from './heading.tsx';
import { InviteDialog } from './invite.tsx';
import { tokensQuery } from './queries.ts';

function termOf({ expiresAt }: Token): string {
  if (!expiresAt) return 'Does not expire';
  return `${Date.parse(expiresAt) < Date.now() ? 'Expired' : 'Expires'} ${dayOf(new Date(expiresAt))}`;
}

export function PeopleSettings(): ReactNode {
  const project = useProject();
  const queryClient = useQueryClient();
  const [isInviting, setIsInviting] = useState(false);
  const [revoking, setRevoking] = useState<Token>();
  const tokens = useQuery(tokensQuery(project));
  const revoke = async ({ id }: Token): Promise<void> => {
    await project.tokens.revoke(id);
    void queryClient.invalidateQueries(tokensQuery(project));
  };
  const invite = (
    <Button icon={UserPlus} className="primary" onClick={() => setIsInviting(true)}>
      Invite someone
    </Button>
  );
  return (
    <>
      <Heading title="People" action={invite}>
        Each link signs one person in with one role. Revoking it ends their access at once.
      </Heading>
      <Loaded query={tokens}>
        {(list) => (
          <div className="card">
            {list.map((token) => (
              <div key={token.id} className="card-row row">
                <Avatar user={token.user} />
                <p className="grow">
                  <strong>{token.user.name}</strong>{' '}
                  {token.user.id !== token.user.name && <span className="hint">{token.user.id}</span>}
                </p>
                <span className="hint">{termOf(token)}</span>
                <Badge>{capitalised(token.role)}</Badge>
                <Button
                  className="small"
                  label={`Revoke the link of ${token.user.name}`}
                  onClick={() => setRevoking(token)}
                >
                  Revoke
                </Button>
              </div>
            ))}
            {!list.length && <Empty icon={Users} title="Nobody has been invited yet" />}
          </div>
        )}
      </Loaded>
      {isInviting && <InviteDialog onClose={() => setIsInviting(false)} />}
      {revoking && (
        <Ask
          title={`Revoke the link of ${revoking.user.name}?`}
          action="Revoke"
          isDangerous
          onSubmit={() => revoke(revoking)}
          onClose={() => setRevoking(undefined)}
        >
          <p>It stops working everywhere, in open pages too. Their edits, issues and comments stay.</p>
        </Ask>
      )}
    </>
  );
}
