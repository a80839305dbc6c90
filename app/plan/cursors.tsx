import type { Peer, Plan, PlanPoint } from '@storeyboard/sdk';
import { usePeers } from '@storeyboard/sdk/react';
import { MousePointer2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { userColour } from '../ui/avatar.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { Highlight } from './drawing.tsx';
import type { PathBuilder } from './geometry.ts';
import type { Viewport } from './use-viewport.ts';

const isPoint = (cursor: unknown): cursor is PlanPoint =>
  Array.isArray(cursor) && cursor.length === 2 && cursor.every(Number.isFinite);

function usePeersOn({ storey }: Plan): Peer[] {
  return usePeers(useOpenModel().review).filter((peer) => peer.storey === storey);
}

export function PeerCursors({ plan, viewport }: { plan: Plan; viewport: Viewport }): ReactNode {
  return usePeersOn(plan).map(({ client, user, cursor }) => {
    if (!isPoint(cursor)) return null;
    const [x, y] = viewport.toScreen(cursor);
    return (
      <div key={client} className="cursor" style={{ translate: `${x}px ${y}px`, color: userColour(user.id) }}>
        <MousePointer2 />
        <span className="truncate" style={{ background: userColour(user.id) }}>
          {user.name}
        </span>
      </div>
    );
  });
}

export function PeerSelections({ plan, pathBuilder }: { plan: Plan; pathBuilder: PathBuilder }): ReactNode {
  return usePeersOn(plan).map(
    ({ client, user, selection }) =>
      Array.isArray(selection) && (
        <Highlight
          key={client}
          plan={plan}
          pathBuilder={pathBuilder}
          ids={selection}
          className="peer"
          colour={userColour(user.id)}
        />
      ),
  );
}
