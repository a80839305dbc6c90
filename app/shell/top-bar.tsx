import './shell.css';
import type { User } from '@storeyboard/sdk';
import { Keyboard, LogOut } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { signOut } from '../session/accounts.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Menu, MenuItem, MenuLabel } from '../ui/menu.tsx';
import mark from './mark.svg';
import { ShortcutsDialog } from './shortcuts.tsx';

interface Props {
  title: string;
  user: User;
  roleLabel: string;
  breadcrumbs?: ReactNode;
  children?: ReactNode;
}

export function TopBar({ title, user, roleLabel, breadcrumbs, children }: Props): ReactNode {
  const [showsShortcuts, setShowsShortcuts] = useState(false);
  return (
    <header className="top-bar">
      <title>{`${title} · Storeyboard`}</title>
      <Link to="/" className="brand" aria-label="Storeyboard: all projects">
        <img src={mark} alt="" width={24} height={24} />
        {!breadcrumbs && 'Storeyboard'}
      </Link>
      {breadcrumbs}
      <span className="grow" />
      {children}
      <Menu label={`Account of ${user.name}`} className="bare" trigger={<Avatar user={user} />}>
        <MenuLabel>
          <strong>{user.name}</strong>
          {roleLabel}
        </MenuLabel>
        <MenuItem icon={Keyboard} onSelect={() => setShowsShortcuts(true)}>
          Keyboard shortcuts
        </MenuItem>
        <MenuItem icon={LogOut} onSelect={signOut}>
          Sign out
        </MenuItem>
      </Menu>
      {showsShortcuts && <ShortcutsDialog onClose={() => setShowsShortcuts(false)} />}
    </header>
  );
}
