import './settings.css';
import { type MintedToken, ROLES, type Role } from '@storeyboard/sdk';
import { useQueryClient } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useParams } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useProject } from '../project/context.ts';
import { membersQuery, useMembers } from '../project/queries.ts';
import { CopyField } from '../ui/copy.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Checkbox, type Choices, Field, Form, SelectField } from '../ui/form.tsx';
import { capitalise } from '../ui/format.ts';
import { tokensQuery } from './queries.ts';

const ROLE_DESCRIPTIONS: Record<Role, string> = {
  viewer: 'Sees models and issues.',
  reviewer: 'Also raises issues and comments.',
  editor: 'Also edits properties and uploads models.',
  admin: 'Also invites people and connects trackers.',
};

const SECONDS_PER_DAY = 86_400;
const EXPIRY_CHOICES: Choices = [
  [String(7 * SECONDS_PER_DAY), '7 days'],
  [String(30 * SECONDS_PER_DAY), '30 days'],
  [String(365 * SECONDS_PER_DAY), 'A year'],
  ['', 'Until it is revoked'],
];

export function InviteDialog({ onClose }: { onClose(): void }): ReactNode {
  const project = useProject();
  const members = useMembers();
  const queryClient = useQueryClient();
  const { model } = useParams();
  const [minted, setMinted] = useState<MintedToken>();

  const invite = async (text: (name: string) => string): Promise<void> => {
    const name = text('name');
    // A new link for a known person keeps their id, and with it their issues and their unsent work.
    const id = text('email').toLowerCase() || (members.find((member) => member.name === name)?.id ?? name);
    setMinted(
      await project.tokens.create({
        user: { id, name },
        role: text('role') as Role,
        expiresIn: Number(text('term')) || undefined,
      }),
    );
    void queryClient.invalidateQueries(membersQuery(project));
    void queryClient.invalidateQueries(tokensQuery(project));
  };
  const page = model ? paths.model(project.id, model) : paths.project(project.id);
  return (
    <Dialog title={minted ? `Invitation for ${minted.user.name}` : 'Invite someone'} onClose={onClose}>
      {minted ? (
        <>
          <CopyField label="Invitation link" value={`${location.origin}${page}#token=${minted.token}`} />
          <p className="muted">
            Send it to them alone: whoever opens it is signed in under their name, as {minted.role}. It is shown only
            now, and can be revoked in the settings.
          </p>
        </>
      ) : (
        <Form action="Create link" onSubmit={invite} onCancel={onClose}>
          <div className="row top">
            <Field label="Name" name="name" maxLength={128} required />
            <Field label="Email (optional)" name="email" type="email" maxLength={128} hint="No mail is sent." />
          </div>
          <fieldset className="field">
            <legend>Role</legend>
            {ROLES.map((role) => (
              <Checkbox key={role} type="radio" name="role" value={role} defaultChecked={role === 'reviewer'}>
                <span className="role">{capitalise(role)}</span> <span className="hint">{ROLE_DESCRIPTIONS[role]}</span>
              </Checkbox>
            ))}
          </fieldset>
          <SelectField
            label="Valid for"
            name="term"
            options={EXPIRY_CHOICES}
            defaultValue={String(30 * SECONDS_PER_DAY)}
          />
        </Form>
      )}
    </Dialog>
  );
}
