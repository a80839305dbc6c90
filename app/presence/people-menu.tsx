import './presence.css';
import type { Peer } from '@storeyboard/sdk';
import { usePeers } from '@storeyboard/sdk/react';
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useIssueBoard, useMe, useProject } from '../project/context.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Menu, MenuItem, MenuLabel } from '../ui/menu.tsx';

const MAX_AVATARS = 4;

/** Another client may put anything in its state. */
const textOf = (field: unknown): string | undefined => (typeof field === 'string' ? field : undefined);

/** Shows who else has the project open, and where they are. */
export function PeopleMenu(): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const me = useMe();
  const [, navigate] = useLocation();
  const others = usePeers(board).filter(({ user }) => user.id !== me.user.id);
  const people = [...new Map(others.map((peer) => [peer.user.id, peer])).values()];
  if (!people.length) return null;

  const goToPeer = ({ model, storey, issue }: Peer): void => {
    const id = textOf(model);
    navigate(
      id ? paths.model(project.id, id, { storey: textOf(storey), issue: textOf(issue) }) : paths.project(project.id),
    );
  };
  const avatars = (
    <span className="avatars">
      {people.slice(0, MAX_AVATARS).map(({ user }) => (
        <Avatar key={user.id} user={user} />
      ))}
      {people.length > MAX_AVATARS && <span className="avatar more">+{people.length - MAX_AVATARS}</span>}
    </span>
  );
  return (
    <Menu label={`Also here: ${people.map(({ user }) => user.name).join(', ')}`} className="bare" trigger={avatars}>
      <MenuLabel>Here now</MenuLabel>
      {people.map((peer) => (
        <MenuItem key={peer.user.id} onSelect={() => goToPeer(peer)}>
          <Avatar user={peer.user} />
          <span className="grow">
            {peer.user.name}
            <p className="hint truncate">{textOf(peer.place) ?? 'In the project'}</p>
          </span>
        </MenuItem>
      ))}
    </Menu>
  );
}
