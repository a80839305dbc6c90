import { formatBytes, LIMITS } from '../../core/limits.ts';
import { Problem, tooLarge } from '../../core/problem.ts';
import {
  CheckReport,
  CheckRun,
  LatestCheck,
  RaisedIssues,
  RaiseQuery,
  RequirementsFile,
  RequirementsQuery,
} from '../../core/schemas/checks.ts';
import { PageQuery, pageOf } from '../../core/schemas/common.ts';
import { checkTargetAt, openRequirements } from '../../durable-objects/contracts/check-inputs.ts';
import { fileKey } from '../../durable-objects/contracts/files.ts';
import { fromR2 } from '../../durable-objects/platform/r2.ts';
import { parseIds, runCheck } from '../../formats/ids/check-revision.ts';
import { readBytes } from '../http/body.ts';
import { download } from '../http/download.ts';
import { MODEL_PATH, PROJECT_PATH, type Route, route } from '../http/route.ts';

const IDS_MEDIA_TYPES = ['application/xml'];
/** A check starts again if a revision or another check overtakes it. */
const MAX_RAISE_ATTEMPTS = 3;

const readIdsBody = (request: Request): Promise<Uint8Array> =>
  readBytes(
    request,
    LIMITS.idsBytes,
    tooLarge(`An IDS file may be at most ${formatBytes(LIMITS.idsBytes)}. Split it into several.`),
  );

const modelCheckRoutes: Route[] = [
  route({
    id: 'runCheck',
    method: 'post',
    path: `${MODEL_PATH}/checks`,
    summary: 'Check the model, with its pending edits, against an IDS 1.0 file',
    access: 'viewer',
    accepts: IDS_MEDIA_TYPES,
    reply: CheckReport,
    status: 200,
    handle: async ({ request, env, address }) =>
      (await runCheck(await parseIds(await readIdsBody(request)), await checkTargetAt(env, address))).report,
  }),
  route({
    id: 'raiseCheckIssues',
    method: 'post',
    path: `${MODEL_PATH}/checks/issues`,
    summary: "Turn the failures of an IDS file into pinned issues; an empty body means the project's file",
    access: 'reviewer',
    accepts: IDS_MEDIA_TYPES,
    query: RaiseQuery,
    reply: RaisedIssues,
    status: 200,
    async handle({ request, env, project, address, query, principal, operation }) {
      const sentBytes = await readIdsBody(request);
      const storedFile = sentBytes.length
        ? undefined
        : await openRequirements(env, address, (await project.checks.requirements()).id);
      const ids = await parseIds(storedFile ? await fromR2(storedFile.bytes()) : sentBytes);
      for (let attempt = 0; attempt < MAX_RAISE_ATTEMPTS; attempt++) {
        const { issues, version } = await project.checks.raisedIssues(address.model);
        const { plan } = await runCheck(ids, await checkTargetAt(env, address, issues), query);
        const raised = await project.checks.raiseIssues(
          address.model,
          { plan, version },
          { by: principal.user.id, operation },
        );
        if (raised) return raised;
      }
      throw new Problem(
        409,
        'check-overtaken',
        'The model or its issues kept changing during the check, so nothing was done. Try again.',
      );
    },
  }),
  route({
    id: 'getLatestCheck',
    method: 'get',
    path: `${MODEL_PATH}/checks/latest`,
    summary: "Read the latest run of the project's IDS file on this model",
    access: 'viewer',
    reply: LatestCheck,
    async handle({ env, project, address }) {
      const run = await project.checks.latest(address.model);
      const stored =
        run.status === 'pass' || run.status === 'fail'
          ? await fromR2(env.FILES.get(fileKey('checkReport', address)))
          : null;
      return { ...run, report: stored && (await fromR2(stored.json<CheckReport>())) };
    },
  }),
  route({
    id: 'rerunCheck',
    method: 'post',
    path: `${MODEL_PATH}/checks/latest`,
    summary: "Run the project's IDS file on this model again",
    access: 'reviewer',
    reply: CheckRun,
    status: 202,
    handle: ({ project, address, operation }) => project.checks.rerun(address.model, operation),
  }),
];

const requirementsRoutes: Route[] = [
  route({
    id: 'setRequirements',
    method: 'put',
    path: `${PROJECT_PATH}/requirements`,
    summary: 'Keep an IDS file, which runs now and on each new revision',
    access: 'editor',
    accepts: IDS_MEDIA_TYPES,
    query: RequirementsQuery,
    reply: RequirementsFile,
    async handle({ request, env, project, params, query, principal }) {
      const bytes = await readIdsBody(request);
      const { title, count } = await parseIds(bytes);
      // Nothing may be stored for a project that is not there.
      await project.details.get();
      const id = crypto.randomUUID();
      await fromR2(env.FILES.put(fileKey('requirements', { project: params.project, id }), bytes));
      return project.checks.setRequirements({
        id,
        title,
        filename: query.filename,
        size: bytes.length,
        specifications: count,
        issues: query.issues ?? null,
        by: principal.user.id,
        createdAt: new Date().toISOString(),
      });
    },
  }),
  route({
    id: 'getRequirements',
    method: 'get',
    path: `${PROJECT_PATH}/requirements`,
    summary: 'Describe the kept IDS file',
    access: 'viewer',
    reply: RequirementsFile,
    handle: ({ project }) => project.checks.requirements(),
  }),
  route({
    id: 'downloadRequirements',
    method: 'get',
    path: `${PROJECT_PATH}/requirements/file`,
    summary: 'Download the kept IDS file',
    access: 'viewer',
    returns: IDS_MEDIA_TYPES,
    async handle({ env, project, params }) {
      const { id, filename } = await project.checks.requirements();
      return download((await openRequirements(env, params, id)).body, filename, 'application/xml');
    },
  }),
  route({
    id: 'deleteRequirements',
    method: 'delete',
    path: `${PROJECT_PATH}/requirements`,
    summary: 'Remove the kept IDS file and its results',
    access: 'editor',
    handle: ({ project }) => project.checks.removeRequirements(),
  }),
  route({
    id: 'listCheckRuns',
    method: 'get',
    path: `${PROJECT_PATH}/requirements/results`,
    summary: 'List the latest run of the kept IDS file on each model',
    access: 'viewer',
    query: PageQuery,
    reply: pageOf(CheckRun),
    handle: ({ project, query }) => project.checks.results(query),
  }),
];

export const checkRoutes: Route[] = [...modelCheckRoutes, ...requirementsRoutes];
