import { Hono } from 'hono';
import { Problem } from '../core/problem.ts';
import { drainBody } from './http/drain.ts';
import { answerWithProblem } from './http/errors.ts';
import { allowAnyOrigin, logRequest, requireOperatorTokenSet } from './http/middleware.ts';
import { mountRoutes } from './http/mount.ts';
import type { AppEnv, Route } from './http/route.ts';
import { archiveRoutes } from './routes/archive/index.ts';
import { bcfApi } from './routes/bcf/api/index.ts';
import { bcfRoutes } from './routes/bcf/index.ts';
import { changeRoutes } from './routes/changes.ts';
import { checkRoutes } from './routes/checks.ts';
import { editRoutes } from './routes/edits.ts';
import { findingRoutes } from './routes/findings.ts';
import { issueRoutes } from './routes/issues/index.ts';
import { viewpointRoutes } from './routes/issues/viewpoints.ts';
import { memberRoutes } from './routes/members.ts';
import { modelRoutes } from './routes/models/index.ts';
import { revisionRoutes } from './routes/models/revisions.ts';
import { uploadRoutes } from './routes/models/uploads.ts';
import { objectRoutes } from './routes/objects.ts';
import { planRoutes } from './routes/plans.ts';
import { projectRoutes } from './routes/projects.ts';
import { serviceRoutes } from './routes/service.ts';
import { sheetRoutes } from './routes/sheets/index.ts';
import { syncRoutes } from './routes/sync.ts';
import { trackerRoutes } from './routes/trackers.ts';
import { trashRoutes } from './routes/trash.ts';
import { webhookRoutes } from './routes/webhooks.ts';
import { writeBackRoutes } from './routes/write-back.ts';

export { DirectoryObject } from '../durable-objects/directory/index.ts';
export { ModelObject } from '../durable-objects/model/index.ts';
export { ProjectObject } from '../durable-objects/project/index.ts';
export { RevisionObject } from '../durable-objects/revision/index.ts';

const routes: Record<string, Route[]> = {
  Service: serviceRoutes(() => routes),
  Projects: [...projectRoutes, ...archiveRoutes],
  Access: memberRoutes,
  Models: modelRoutes,
  Revisions: [...revisionRoutes, ...uploadRoutes, ...changeRoutes],
  Objects: [...objectRoutes, ...findingRoutes],
  Edits: [...editRoutes, ...writeBackRoutes, ...sheetRoutes],
  Plans: planRoutes,
  Issues: [...issueRoutes, ...viewpointRoutes],
  Trash: trashRoutes,
  'Live documents': syncRoutes,
  Webhooks: webhookRoutes,
  Trackers: trackerRoutes,
  BCF: bcfRoutes,
  IDS: checkRoutes,
};

const app = new Hono<AppEnv>();
app.use(logRequest, drainBody, allowAnyOrigin, requireOperatorTokenSet);
mountRoutes(app, Object.values(routes).flat());
app.route('/', bcfApi);
app.notFound((c) =>
  answerWithProblem(new Problem(404, 'not-found', 'There is no such route. /v1/openapi.json lists them.'), c),
);
app.onError(answerWithProblem);

export default app;
