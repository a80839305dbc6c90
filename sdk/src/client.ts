import type { Me } from '../../core/schemas/access.ts';
import { Environment, type StoreyboardOptions } from './live/environment.ts';
import { ProjectClient } from './project/index.ts';
import { Projects } from './projects.ts';

/**
 * A client talks to one Storeyboard service, as the user whom its token names.
 *
 * A call that fails rejects with a `StoreyboardError`: `unauthorized` without a valid token, `forbidden` if its role is
 * too low, `not-found` for an unknown id, and `offline` if the server cannot be reached. Only a `Review` and a `Board`
 * work offline. A list is an async iterable that fetches pages as it is read.
 *
 * @example
 * ```ts
 * import { Storeyboard } from '@storeyboard/sdk';
 *
 * const client = new Storeyboard({ url: 'https://review.example.com', token });
 * for await (const { name } of client.project(projectId).models.list()) console.log(name);
 * ```
 */
export class Storeyboard {
  /** These calls create, import and list projects. */
  readonly projects: Projects;
  readonly #environment: Environment;

  /** Creates a client. Nothing is sent until its first call. */
  constructor(options: StoreyboardOptions) {
    this.#environment = new Environment(options);
    this.projects = new Projects(this.#environment);
  }

  /**
   * Returns a handle on a project. It sends nothing, so a wrong id shows only in the handle's first call.
   *
   * @example
   * ```ts
   * const project = client.project(projectId);
   * const { name } = await project.get();
   * ```
   */
  project(id: string): ProjectClient {
    return new ProjectClient(this.#environment, id);
  }

  /** Tells the token's user, role and project. Any valid token may ask. */
  me(): Promise<Me> {
    return this.#environment.transport.json('GET', '/v1/me');
  }

  /** Resolves if the service runs. The token need not be valid. */
  health(): Promise<{ status: 'ok' }> {
    return this.#environment.transport.json('GET', '/v1/health');
  }

  /** Fetches the OpenAPI description of the service's HTTP API. The token need not be valid. */
  openApi(): Promise<Record<string, unknown>> {
    return this.#environment.transport.json('GET', '/v1/openapi.json');
  }
}
