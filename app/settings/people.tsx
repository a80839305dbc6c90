import type { Token } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { UserPlus, Users } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProject } from '../project/context.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { capitalise } from '../ui/format.ts';
import { Badge, EmptyState, QueryResult } from '../ui/states.tsx';
import { formatDate } from '../ui/time.tsx';
import { SettingsHeading } from './heading.tsx';
import { InviteDialog } from './invite.tsx';
import { tokensQuery } from './queries.ts';

function describeExpiry({ expiresAt }: Token): string {
  if (!expiresAt) return 'Does not expire';
  return `${Date.parse(expiresAt) < Date.now() ? 'Expired' : 'Expires'} ${formatDate(new Date(expiresAt))}`;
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
      <SettingsHeading title="People" action={invite}>
        Each link signs one person in with one role. Revoking it ends their access at once.
      </SettingsHeading>
      <QueryResult query={tokens}>
        {(list) => (
          <div className="card">
            {list.map((token) => (
              <div key={token.id} className="card-row row">
                <Avatar user={token.user} />
                <p className="grow">
                  <strong>{token.user.name}</strong>{' '}
                  {token.user.id !== token.user.name && <span className="hint">{token.user.id}</span>}
                </p>
                <span className="hint">{describeExpiry(token)}</span>
                <Badge>{capitalise(token.role)}</Badge>
                <Button
                  className="small"
                  label={`Revoke the link of ${token.user.name}`}
                  onClick={() => setRevoking(token)}
                >
                  Revoke
                </Button>
              </div>
            ))}
            {!list.length && <EmptyState icon={Users} title="Nobody has been invited yet" />}
          </div>
        )}
      </QueryResult>
      {isInviting && <InviteDialog onClose={() => setIsInviting(false)} />}
      {revoking && (
        <FormDialog
          title={`Revoke the link of ${revoking.user.name}?`}
          action="Revoke"
          isDangerous
          onSubmit={() => revoke(revoking)}
          onClose={() => setRevoking(undefined)}
        >
          <p>It stops working everywhere, in open pages too. Their edits, issues and comments stay.</p>
        </FormDialog>
      )}
    </>
  );
}
