import { Resource } from '../http/resource.ts';
import type { CallOptions } from '../http/transport.ts';

/** `project.archive` takes a whole project out, as a backup or to move it to another service. */
export class Archive extends Resource {
  /**
   * Downloads the whole project as one zip file, for `client.projects.import`. Tokens, webhooks and trackers are left
   * out. Read the reply as a stream or a blob. Needs the role `admin`.
   *
   * @example
   * ```ts
   * const reply = await project.archive.export();
   * const backup = await reply.blob();
   * ```
   */
  export(options?: Pick<CallOptions, 'signal'>): Promise<Response> {
    return this.transport.send('GET', `${this.base}/archive`, options);
  }
}
