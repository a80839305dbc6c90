import type { Principal } from '../../core/roles.ts';

/** The Worker learns this from a socket's handshake, and passes it on to the object. */
export interface Handshake {
  principal: Principal;
  isCompressed: boolean;
}

const HANDSHAKE_HEADER = 'x-visitor';

/**
 * Makes the request that the Worker sends to an object once it has checked the token. Clients' own headers never
 * reach the object.
 */
export function upgradeRequest(handshake: Handshake): Request {
  const headers = new Headers({
    upgrade: 'websocket',
    [HANDSHAKE_HEADER]: encodeURIComponent(JSON.stringify(handshake)),
  });
  return new Request('https://room/', { headers });
}

export const handshakeOf = (request: Request): Handshake =>
  JSON.parse(decodeURIComponent(request.headers.get(HANDSHAKE_HEADER) as string));
