import * as z from 'zod';
import { formatBytes, LIMITS } from '../../core/limits.ts';
import { tooLarge } from '../../core/problem.ts';
import { PageQuery, pageOf } from '../../core/schemas/common.ts';
import {
  InboundSecret,
  NewTracker,
  Tracker,
  TrackerChanges,
  TrackerSync,
  TrackerTask,
  TrackerWithSecret,
} from '../../core/schemas/trackers.ts';
import { readBytes } from '../http/body.ts';
import { PROJECT_PATH, type Route, route } from '../http/route.ts';

const TRACKER_PATH = `${PROJECT_PATH}/trackers/{tracker}` as const;

export const trackerRoutes: Route[] = [
  route({
    id: 'createTracker',
    method: 'post',
    path: `${PROJECT_PATH}/trackers`,
    summary: 'Connect a tracker',
    access: 'admin',
    body: NewTracker,
    example: { kind: 'github', target: 'example/library', credential: 'YOUR_GITHUB_TOKEN', mirrorExisting: true },
    reply: TrackerWithSecret,
    handle: ({ project, operation, body, request }) =>
      project.trackers.create(operation, body, new URL(request.url).origin),
  }),
  route({
    id: 'listTrackers',
    method: 'get',
    path: `${PROJECT_PATH}/trackers`,
    summary: 'List the trackers, with their health',
    access: 'admin',
    query: PageQuery,
    reply: pageOf(Tracker),
    handle: ({ project, query }) => project.trackers.list(query),
  }),
  route({
    id: 'getTracker',
    method: 'get',
    path: TRACKER_PATH,
    summary: 'Read a tracker',
    access: 'admin',
    reply: Tracker,
    handle: ({ project, params }) => project.trackers.get(params.tracker),
  }),
  route({
    id: 'updateTracker',
    method: 'patch',
    path: TRACKER_PATH,
    summary: 'Correct, disable or enable a tracker',
    access: 'admin',
    body: TrackerChanges,
    example: { credential: 'YOUR_NEW_GITHUB_TOKEN', enabled: true },
    reply: Tracker,
    handle: ({ project, params, body }) => project.trackers.update(params.tracker, body),
  }),
  route({
    id: 'deleteTracker',
    method: 'delete',
    path: TRACKER_PATH,
    summary: 'Disconnect a tracker and erase its credential',
    access: 'admin',
    handle: ({ project, params }) => project.trackers.remove(params.tracker),
  }),
  route({
    id: 'syncTracker',
    method: 'post',
    path: `${TRACKER_PATH}/sync`,
    summary: 'Poll a tracker and retry waiting work now',
    access: 'admin',
    status: 202,
    body: TrackerSync,
    example: { mirrorExisting: true },
    reply: Tracker,
    handle: ({ project, params, body }) => project.trackers.sync(params.tracker, body),
  }),
  route({
    id: 'rotateTrackerSecret',
    method: 'post',
    path: `${TRACKER_PATH}/secret`,
    summary: "Replace the secret of a tracker's webhook",
    access: 'admin',
    body: InboundSecret,
    example: { secret: 'THE_SECRET_THAT_THE_TRACKER_CHOSE' },
    reply: TrackerWithSecret,
    handle: ({ project, params, operation, body }) => project.trackers.rotateSecret(params.tracker, operation, body),
  }),
  route({
    id: 'listTrackerTasks',
    method: 'get',
    path: `${TRACKER_PATH}/tasks`,
    summary: 'List the work that waits for a tracker',
    access: 'admin',
    query: PageQuery,
    reply: pageOf(TrackerTask),
    handle: ({ project, params, query }) => project.trackers.tasks(params.tracker, query),
  }),
  route({
    id: 'dropTrackerTask',
    method: 'delete',
    path: `${TRACKER_PATH}/tasks/{task}`,
    summary: 'Give up one piece of waiting work',
    access: 'admin',
    handle: ({ project, params }) => project.trackers.dropTask(params.tracker, params.task),
  }),
  route({
    id: 'receiveTrackerEvent',
    method: 'post',
    path: `${TRACKER_PATH}/inbound`,
    summary: "Take a signed event from the tracker's own webhook",
    access: 'public',
    accepts: ['application/json', 'application/x-www-form-urlencoded'],
    // Linear takes any other status for a failure.
    status: 200,
    reply: z.object({ received: z.boolean() }),
    async handle({ project, params, request }) {
      const overLimit = tooLarge(`A tracker's event may be at most ${formatBytes(LIMITS.messageBytes)}.`);
      const bytes = await readBytes(request, LIMITS.messageBytes, overLimit);
      await project.trackers.receive(params.tracker, [...request.headers], bytes);
      return { received: true };
    },
  }),
];
