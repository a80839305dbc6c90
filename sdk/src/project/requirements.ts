import type { CheckRun, RequirementsFile, RequirementsQuery } from '../../../core/schemas/checks.ts';
import { Resource } from '../http/resource.ts';
import type { FileData } from '../http/transport.ts';

export type { CheckRun, RequirementsFile } from '../../../core/schemas/checks.ts';

/**
 * `filename` names the IDS file that a project keeps. With `issues`, the failures of each run become issues, one for
 * each storey or space.
 */
export type RequirementsOptions = Partial<RequirementsQuery> & {
  /** Aborting this signal rejects the call. The server may have replaced the file already. */
  signal?: AbortSignal;
};

/** `project.requirements` manages the IDS file that a project keeps, which runs on each new revision of its models. */
export class Requirements extends Resource {
  /**
   * Replaces the project's IDS file, and starts to check every model against it. Needs the role `editor`. Rejects with
   * `invalid-ids` if the file is not valid.
   *
   * @example
   * ```ts
   * await project.requirements.set(file, { filename: 'fire-safety.ids', issues: 'storey' });
   * ```
   */
  set(file: FileData, { signal, ...query }: RequirementsOptions = {}): Promise<RequirementsFile> {
    return this.transport.json('PUT', `${this.base}/requirements`, { file, query, signal });
  }

  /** Describes the project's IDS file. Needs the role `viewer`. Rejects with `not-found` if the project keeps none. */
  get(): Promise<RequirementsFile> {
    return this.transport.json('GET', `${this.base}/requirements`);
  }

  /** Downloads the project's IDS file as it was sent. Needs the role `viewer`. */
  file(): Promise<Response> {
    return this.transport.send('GET', `${this.base}/requirements/file`);
  }

  /** Removes the project's IDS file and its results. Issues raised from it stay. Needs the role `editor`. */
  delete(): Promise<void> {
    return this.transport.json('DELETE', `${this.base}/requirements`);
  }

  /** Lists the latest run on each model; `model.checks.latest()` has the whole report. Needs the role `viewer`. */
  results(): AsyncIterable<CheckRun> {
    return this.transport.list(`${this.base}/requirements/results`);
  }
}
