import type { Revision, Upload } from '../../../core/schemas/revisions.ts';
import { Resource } from '../http/resource.ts';
import { path } from '../http/transport.ts';

/** `model.revisions` reads a model's revisions. `model.upload` adds one. */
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
