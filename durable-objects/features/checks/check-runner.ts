import { Problem } from '../../../core/problem.ts';
import type { CheckRun, RequirementsFile } from '../../../core/schemas/checks.ts';
import { parseIds, runCheck } from '../../../formats/ids/check-revision.ts';
import { checkTargetAt, openRequirements } from '../../contracts/check-inputs.ts';
import type { CheckRunWithIssues } from '../../contracts/checks.ts';
import { fileKey } from '../../contracts/files.ts';
import { SERVER_ACTOR } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { fromR2 } from '../../platform/r2.ts';
import type { CheckIssueReconciler } from './check-issue-reconciler.ts';
import type { CheckIssueStore } from './check-issue-store.ts';
import type { CheckRequest, CheckRunStore } from './check-run-store.ts';

/** A run is given up after this many failed attempts, so that the other models get their turn. */
const MAX_FAILED_ATTEMPTS = 8;

const TOO_MANY_FAILURES_ERROR = {
  code: 'internal',
  detail: 'The check failed several times on the server. Run it again later.',
};

/**
 * Turns a refusal into the run's result, since a retry would be refused too. Any other error is thrown, to be retried.
 */
function refusalAsResult(error: unknown): Pick<CheckRun, 'error'> {
  if (!(error instanceof Problem) || error.status >= 500) throw error;
  return { error: { code: error.code, detail: error.message } };
}

interface Dependencies {
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  runs: CheckRunStore;
  raised: CheckIssueStore;
  reconciler: CheckIssueReconciler;
}

/** Works through the waiting runs, one model at a time, so that only one report is in memory. */
export class CheckRunner {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Runs the check that has waited longest, and tells whether more are waiting. */
  async runNext(file: RequirementsFile | undefined, failures: number): Promise<boolean> {
    const { runs } = this.#deps;
    const request = runs.longestWaiting();
    if (!request || !file) return false;
    const result =
      failures >= MAX_FAILED_ATTEMPTS
        ? { error: TOO_MANY_FAILURES_ERROR }
        : await this.#run(request, file).catch(refusalAsResult);
    if (result) runs.finish(request, { status: 'error', ...result });
    return runs.longestWaiting() !== undefined;
  }

  /** Returns undefined if the model or its issues have changed meanwhile, so that the check must be run again. */
  async #run(request: CheckRequest, file: RequirementsFile): Promise<Partial<CheckRunWithIssues> | undefined> {
    const { env, jobs, runs, raised, reconciler } = this.#deps;
    const address = { ...this.#deps.address, model: request.model };
    const ids = await parseIds(await fromR2((await openRequirements(env, address, file.id)).bytes()));
    const stored = file.issues && raised.tracked(request.model);
    const { report, plan } = await runCheck(ids, await checkTargetAt(env, address, stored?.issues), {
      groupBy: file.issues ?? undefined,
    });
    if (!runs.isPending(request)) return {};
    await fromR2(env.FILES.put(fileKey('checkReport', address), JSON.stringify(report)));
    if (!runs.isPending(request)) {
      jobs.add('drop-check-report', request.model);
      return {};
    }
    const passed = report.specifications.filter(({ status }) => status === 'pass').length;
    const result = {
      revision: report.revision,
      status: report.status,
      passed,
      failed: report.specifications.length - passed,
    };
    if (!stored) return result;
    return reconciler.raise(request.model, { plan, version: stored.version }, SERVER_ACTOR, request.id).then(
      (issues) => issues && { ...result, issues },
      (error) => ({ ...result, ...refusalAsResult(error) }),
    );
  }
}
