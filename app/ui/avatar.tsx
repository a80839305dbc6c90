import type { User } from '@storeyboard/sdk';
import type { ReactNode } from 'react';

/** These are dark enough for white text, and none resembles the colour of the selection or of a pin. */
const COLOURS = ['#0f7b72', '#7a4bc2', '#b03a78', '#53731c', '#1d6f9c', '#8a5a2b', '#4f5aa8', '#5d6673'];

export function userColour(user: string): string {
  const hash = [...user].reduce((sum, character) => (sum * 31 + (character.codePointAt(0) ?? 0)) % 65_521, 7);
  return COLOURS[hash % COLOURS.length] as string;
}

function initialsOf(name: string): string {
  const letters = name.match(/(?<![\p{L}\p{M}])\p{L}/gu) ?? ['?'];
  return letters.slice(0, 2).join('').toUpperCase();
}

export function Avatar({ user, isSmall }: { user: User; isSmall?: boolean }): ReactNode {
  return (
    <span
      className={isSmall ? 'avatar small' : 'avatar'}
      style={{ background: userColour(user.id) }}
      title={user.name}
      aria-hidden
    >
      {initialsOf(user.name)}
    </span>
  );
}
