import { Problem } from '../../core/problem.ts';
import type { Principal } from '../../core/roles.ts';
import { upgradeRequest } from '../../durable-objects/platform/handshake.ts';
import { MODEL_PATH, PROJECT_PATH, type Route, route } from '../http/route.ts';

async function connectSocket(
  object: { fetch(request: Request): Promise<Response> },
  { headers }: Request,
  principal: Principal,
): Promise<Response> {
  if (headers.get('upgrade')?.toLowerCase() !== 'websocket')
    throw new Problem(
      426,
      'upgrade-required',
      'Open a WebSocket here, offering the subprotocols `yjs` and your token.',
    );
  const isCompressed = /permessage-deflate/i.test(headers.get('sec-websocket-extensions') ?? '');
  const reply = await object.fetch(upgradeRequest({ principal, isCompressed }));
  if (!reply.webSocket) throw Problem.from(await reply.json());
  // A client that sent its token in a header may have offered no subprotocol, and would refuse one.
  const replyHeaders: HeadersInit = headers.has('sec-websocket-protocol') ? { 'sec-websocket-protocol': 'yjs' } : {};
  return new Response(null, { status: 101, webSocket: reply.webSocket, headers: replyHeaders });
}

export const syncRoutes: Route[] = [
  route({
    id: 'syncModel',
    method: 'get',
    path: `${MODEL_PATH}/sync`,
    summary: "Open the model's live document (y-websocket)",
    access: 'viewer',
    status: 101,
    handle: ({ model, request, principal }) => connectSocket(model, request, principal),
  }),
  route({
    id: 'syncProject',
    method: 'get',
    path: `${PROJECT_PATH}/sync`,
    summary: "Open the project's live document (y-websocket)",
    access: 'viewer',
    status: 101,
    handle: ({ project, request, principal }) => connectSocket(project, request, principal),
  }),
];
