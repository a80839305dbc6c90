import { Problem } from '../../core/problem.ts';
import { upgradeRequest } from '../../durable-objects/platform/handshake.ts';
import { MODEL_PATH, PROJECT_PATH, type Route, type RouteInput, route } from '../http/route.ts';
import { refuseTrashed } from '../http/trash.ts';

async function connectSocket(
  object: { fetch(request: Request): Promise<Response> },
  { request: { headers }, env, params, principal }: RouteInput<typeof PROJECT_PATH, undefined, undefined>,
): Promise<Response> {
  if (headers.get('upgrade')?.toLowerCase() !== 'websocket')
    throw new Problem(
      426,
      'upgrade-required',
      'Open a WebSocket here, offering the subprotocols `yjs` and your token.',
    );
  const isCompressed = /permessage-deflate/i.test(headers.get('sec-websocket-extensions') ?? '');
  const reply = await object.fetch(upgradeRequest({ principal, isCompressed }));
  const { webSocket } = reply;
  if (!webSocket) throw Problem.from(await reply.json());
  // Trashing closes the sockets that have joined, and this one may have been on its way at that moment.
  await refuseTrashed(env, params).catch((error) => {
    webSocket.accept();
    webSocket.close();
    throw error;
  });
  // A client that sent its token in a header may have offered no subprotocol, and would refuse one.
  const replyHeaders: HeadersInit = headers.has('sec-websocket-protocol') ? { 'sec-websocket-protocol': 'yjs' } : {};
  return new Response(null, { status: 101, webSocket, headers: replyHeaders });
}

export const syncRoutes: Route[] = [
  route({
    id: 'syncModel',
    method: 'get',
    path: `${MODEL_PATH}/sync`,
    summary: "Open the model's live document (y-websocket)",
    access: 'viewer',
    status: 101,
    handle: (input) => connectSocket(input.model, input),
  }),
  route({
    id: 'syncProject',
    method: 'get',
    path: `${PROJECT_PATH}/sync`,
    summary: "Open the project's live document (y-websocket)",
    access: 'viewer',
    status: 101,
    handle: (input) => connectSocket(input.project, input),
  }),
];
