import { Problem } from '../../../core/problem.ts';
import type { CheckRun, RequirementsFile } from '../../../core/schemas/checks.ts';
import { parseIds, runCheck } from '../../../formats/ids/check-revision.ts';
import { checkTargetAt, openRequirements } from '../../contracts/check-addresses.ts';
import { fileKey } from '../../contracts/files.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { fromR2 } from '../../platform/r2.ts';
import { SERVER } from '../issues/issue-pins.ts';
import type { RaisedIssueBook } from './raised-issues.ts';
import type { Runs, Ticket } from './runs.ts';

/** After that many, the other models get their turn. */
const MOST_FAILURES = 8;

const GAVE_UP = { code: 'internal', detail: 'The check failed several times on the server. Run it again later.' };

/** A refusal would be the same next time, so it is the result. Anything else is retried. */
function asResult(error: unknown): Pick<CheckRun, 'error'> {
  if (!(error instanceof Problem) || error.status >= 500) throw error;
  return { error: { code: error.code, detail: error.message } };
}

interface Dependencies {
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
}

/** Works through the waiting runs, one model at a time, so that only one report is in memory. */
export class Runner {
  readonly #deps: Dependencies;
  readonly #runs: Runs;
  readonly #raised: RaisedIssueBook;

  constructor(deps: Dependencies, runs: Runs, raised: RaisedIssueBook) {
    this.#deps = deps;
    this.#runs = runs;
    this.#raised = raised;
  }

  /** Tells whether more are waiting. */
  async runNext(file: RequirementsFile | undefined, failures: number): Promise<boolean> {
    const ticket = this.#runs.longestWaiting();
    if (!ticket || !file) return false;
    const result = failures >= MOST_FAILURES ? { error: GAVE_UP } : await this.#run(ticket, file).catch(asResult);
    this.#runs.finish(ticket, { status: 'error', ...result });
    return this.#runs.longestWaiting() !== undefined;
  }

  async #run(ticket: Ticket, file: RequirementsFile): Promise<Partial<CheckRun>> {
    const { env, jobs } = this.#deps;
    const address = { ...this.#deps.address, model: ticket.model };
    const ids = await parseIds(await fromR2((await openRequirements(env, address, file.id)).bytes()));
    const { report, plan } = await runCheck(ids, await checkTargetAt(env, address), {
      groupBy: file.issues ?? undefined,
    });
    if (!this.#runs.isWanted(ticket)) return {};
    await fromR2(env.FILES.put(fileKey('checkReport', address), JSON.stringify(report)));
    if (!this.#runs.isWanted(ticket)) {
      jobs.add('drop-check-report', ticket.model);
      return {};
    }
    const passed = report.specifications.filter(({ status }) => status === 'pass').length;
    const result = {
      revision: report.revision,
      status: report.status,
      passed,
      failed: report.specifications.length - passed,
    };
    if (!file.issues) return result;
    return this.#raised.raise(ticket.model, plan, SERVER, ticket.ticket).then(
      () => result,
      (error) => ({ ...result, ...asResult(error) }),
    );
  }
}
