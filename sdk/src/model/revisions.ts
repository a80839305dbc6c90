import type { Revision, Upload } from '../../../core/schemas/revisions.ts';
import { Resource } from '../http/resource.ts';
import { path } from '../http/transport.ts';
import { type UploadOptions, waitUntilRead } from './upload.ts';

/** `model.revisions` reads, restores and deletes a model's revisions. `model.upload` adds one. */
export class Revisions extends Resource {
  /** Lists the model's revisions, newest first. Needs the role `viewer`. */
  list(): AsyncIterable<Revision> {
    return this.transport.list(`${this.base}/revisions`);
  }

  /** Fetches a revision, which tells how far its file has been read and drawn. Needs the role `viewer`. */
  get(id: string): Promise<Revision> {
    return this.transport.json('GET', this.base + path`/revisions/${id}`);
  }

  /**
   * Downloads a revision's file, unzipped and without edits. Read the reply as a stream or a blob. Needs the role
   * `viewer`.
   */
  ifc(id: string): Promise<Response> {
    return this.transport.send('GET', this.base + path`/revisions/${id}/ifc`);
  }

  /**
   * Makes an earlier file current again, as a new revision, and resolves when that is ready. Edits and pins are then as
   * if the files in between had never come. Needs the role `editor`.
   *
   * @example
   * ```ts
   * const { summary } = await model.upload(file);
   * if (summary?.previous?.unrelated) await model.revisions.restore(summary.previous.id);
   * ```
   */
  async restore(
    id: string,
    options: Pick<UploadOptions, 'onProgress' | 'signal' | 'idempotencyKey'> = {},
  ): Promise<Revision> {
    const { signal, idempotencyKey } = options;
    const url = this.base + path`/revisions/${id}/restore`;
    const started = await this.transport.json<Revision>('POST', url, { signal, idempotencyKey });
    return waitUntilRead(this.transport, this.base, started, options);
  }

  /**
   * Deletes a revision for good, which frees its storage. Edits and pins stay. Needs the role `admin`, and rejects with
   * `current-revision` for the current one.
   */
  delete(id: string): Promise<void> {
    return this.transport.json('DELETE', this.base + path`/revisions/${id}`);
  }
}

/** `model.uploads` manages uploads in parts that have not ended. `model.upload` starts, resumes and completes them. */
export class Uploads extends Resource {
  /** Tells which parts of an upload have arrived. Needs the role `editor`. */
  get(id: string): Promise<Upload> {
    return this.transport.json('GET', this.base + path`/uploads/${id}`);
  }

  /** Gives up an upload and removes its parts. Needs the role `editor`. */
  abort(id: string): Promise<void> {
    return this.transport.json('DELETE', this.base + path`/uploads/${id}`);
  }
}
