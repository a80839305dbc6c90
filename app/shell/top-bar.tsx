import './shell.css';
import type { User } from '@storeyboard/sdk';
import { Keyboard, LogOut } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { signOut } from '../session/accounts.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Menu, MenuItem, MenuLabel } from '../ui/menu.tsx';
import mark from './mark.svg';
import { Shortcuts } from './shortcuts.tsx';

interface Props {
  title: string;
  user: User;
  standing: string;
  trail?: ReactNode;
  children?: ReactNode;
}

export function TopBar({ title, user, standing, trail, children }: Props): ReactNode {
  const [showsKeys, setShowsKeys] = useState(false);
  return (
    <header className="top-bar">
      <title>{`${title} · Storeyboard`}</title>
      <Link to="/" className="brand" aria-label="Storeyboard: all projects">
        <img src={mark} alt="" width={24} height={24} />
        {!trail && 'Storeyboard'}
      </Link>
      {trail}
      <span className="grow" />
      {children}
      <Menu label={`Account of ${user.name}`} className="bare" trigger={<Avatar user={user} />}>
        <MenuLabel>
          <strong>{user.name}</strong>
          {standing}
        </MenuLabel>
        <MenuItem icon={Keyboard} onSelect={() => setShowsKeys(true)}>
          Keyboard shortcuts
        </MenuItem>
        <MenuItem icon={LogOut} onSelect={signOut}>
          Sign out
        </MenuItem>
      </Menu>
      {showsKeys && <Shortcuts onClose={() => setShowsKeys(false)} />}
    </header>
  );
}
