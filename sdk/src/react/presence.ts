import { useEffect } from 'react';
import type { Board } from '../live/board.ts';
import type { Peer, PresenceState } from '../live/presence.ts';
import type { Review } from '../live/review.ts';
import { useLive } from './live.ts';

/**
 * Follows the other clients on a review or a board. Cursors change often, so call it in a small component.
 *
 * @example
 * ```tsx
 * import { usePeers } from '@storeyboard/sdk/react';
 *
 * const People = () => usePeers(review).map(({ client, user }) => <li key={client}>{user.name}</li>);
 * ```
 */
export const usePeers = ({ presence }: Review | Board): Peer[] => useLive(presence, () => presence.peers());

/**
 * Shows these fields to the other clients while the component is mounted. The fields are compared by content, so they
 * may be written inline.
 *
 * @example
 * ```tsx
 * import { usePresence } from '@storeyboard/sdk/react';
 *
 * function StoreyView({ storey }: { storey: string }) {
 *   usePresence(review, { storey });
 *   return <h1>{review.node(storey)?.name}</h1>;
 * }
 * ```
 */
export function usePresence({ presence }: Review | Board, state: PresenceState): void {
  const content = JSON.stringify(state);
  useEffect(() => {
    const shown: PresenceState = JSON.parse(content);
    presence.set(shown);
    return () => presence.set(Object.fromEntries(Object.keys(shown).map((field) => [field, undefined])));
  }, [presence, content]);
}
