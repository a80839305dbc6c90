import type { CheckReport, LatestCheck, RaisedIssues, RaiseQuery } from '../../../core/schemas/checks.ts';
import { Resource } from '../http/resource.ts';
import type { CallOptions, FileData } from '../http/transport.ts';
import { sleep } from '../http/wait.ts';

export type {
  CheckFailure,
  CheckReport,
  FailureGrouping,
  IssueNote,
  LatestCheck,
  RaisedIssues,
  SpecificationResult,
} from '../../../core/schemas/checks.ts';

/**
 * These options say which failures of a check become issues. `groupBy` makes one issue for each storey, which is the
 * default, or for each space. `specification` picks the specifications of one name.
 */
export interface RaiseOptions extends Partial<RaiseQuery>, CallOptions {
  /** The model is checked against this IDS file, or else against the one that the project keeps. */
  file?: FileData;
}

/** `model.checks` checks a model, with its pending edits, against requirements in IDS 1.0. */
export class Checks extends Resource {
  /**
   * Checks the model, with its pending edits, against an IDS 1.0 file, and stores nothing. Needs the role `viewer`.
   * Rejects with `invalid-ids` if the file is not valid.
   *
   * @example
   * ```ts
   * const { specifications } = await model.checks.run(file);
   * for (const { name, failed, applicable } of specifications) console.log(`${name}: ${failed} of ${applicable} fail`);
   * ```
   */
  run(file: FileData, options?: CallOptions): Promise<CheckReport> {
    return this.transport.json('POST', `${this.base}/checks`, { ...options, file });
  }

  /**
   * Checks the model, and keeps one issue for each specification and place that fails. A repeat adds none, whatever its
   * grouping, and resolves only those whose objects are seen to pass. `notes` tells of the others. Needs the role `reviewer`.
   *
   * @example
   * ```ts
   * const { created, resolved } = await model.checks.raiseIssues({ file, groupBy: 'space' });
   * ```
   */
  raiseIssues({ groupBy, specification, ...request }: RaiseOptions = {}): Promise<RaisedIssues> {
    return this.transport.json('POST', `${this.base}/checks/issues`, { ...request, query: { groupBy, specification } });
  }

  /**
   * Fetches the latest run of the project's IDS file on this model. Needs the role `viewer`. Rejects with `not-found`
   * if there has been none.
   */
  latest(options?: CallOptions): Promise<LatestCheck> {
    return this.transport.json('GET', `${this.base}/checks/latest`, options);
  }

  /**
   * Runs the project's IDS file again, with the edits made since, and waits for the result. Needs the role `reviewer`.
   * Rejects with `not-found` if the project keeps no IDS file.
   */
  async rerun(options: CallOptions = {}): Promise<LatestCheck> {
    await this.transport.json('POST', `${this.base}/checks/latest`, options);
    for (let pause = 100; ; pause = Math.min(pause * 2, 2000)) {
      await sleep(pause, options.signal);
      const latest = await this.latest({ signal: options.signal });
      if (latest.status !== 'running') return latest;
    }
  }
}
