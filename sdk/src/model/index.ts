import type { Model } from '../../../core/schemas/access.ts';
import type { Finding, Structure } from '../../../core/schemas/objects.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import type { TrashEntry } from '../../../core/schemas/trash.ts';
import type { UploadSource } from '../http/parts.ts';
import { Resource } from '../http/resource.ts';
import { type CallOptions, path } from '../http/transport.ts';
import type { Environment } from '../live/environment.ts';
import { openSession } from '../live/live-document.ts';
import { Review } from '../live/review.ts';
import { Changes } from './changes.ts';
import { Checks } from './checks.ts';
import { Edits } from './edits.ts';
import { type AtRevision, Objects } from './objects.ts';
import { Plans } from './plans.ts';
import { Revisions, Uploads } from './revisions.ts';
import { Sheets } from './sheets.ts';
import { type UploadOptions, upload } from './upload.ts';

/** This handle has the calls of one model. Get it from `project.model(id)`, which sends nothing. */
export class ModelClient extends Resource {
  /** This is the model's id. */
  readonly id: string;
  /** These calls list the model's revisions and download their files. */
  readonly revisions: Revisions = new Revisions(this.transport, this.base);
  /** These calls inspect and abort uploads in parts that have not ended. */
  readonly uploads: Uploads = new Uploads(this.transport, this.base);
  /** These calls list and read the model's objects and type objects. */
  readonly objects: Objects = new Objects(this.transport, this.base);
  /** These calls write and list edits over HTTP, without a live document. */
  readonly edits: Edits = new Edits(this.transport, this.base);
  /** These calls fetch the plans of the model's storeys. */
  readonly plans: Plans = new Plans(this.transport, this.base);
  /** These calls compare two revisions of the model. */
  readonly changes: Changes = new Changes(this.transport, this.base);
  /** These calls export and import the model's properties as CSV or XLSX. */
  readonly sheets: Sheets = new Sheets(this.transport, this.base);
  /** These calls check the model against IDS requirements. */
  readonly checks: Checks = new Checks(this.transport, this.base);
  readonly #environment: Environment;

  /** @internal */
  constructor(environment: Environment, projectBase: string, id: string) {
    super(environment.transport, projectBase + path`/models/${id}`);
    this.id = id;
    this.#environment = environment;
  }

  /** Fetches the model's name and the id of its current revision. Needs the role `viewer`. */
  get(): Promise<Model> {
    return this.transport.json('GET', this.base);
  }

  /** Gives the model another name. Needs the role `editor`. */
  rename(name: string): Promise<Model> {
    return this.transport.json('PATCH', this.base, { json: { name } });
  }

  /** Moves the model to the trash. Its issues stay, with orphaned pins until it is back. Needs the role `admin`. */
  trash(options?: CallOptions): Promise<TrashEntry> {
    return this.transport.json('POST', `${this.base}/trash`, options);
  }

  /** Brings the model back from the trash, with its revisions and edits. Needs the role `admin`. */
  restore(options?: CallOptions): Promise<Model> {
    return this.transport.json('POST', `${this.base}/restore`, options);
  }

  /**
   * Deletes the model for good, with its files and edits, also from the trash. Its issues stay, with orphaned pins.
   * Needs the role `admin`.
   */
  delete(): Promise<void> {
    return this.transport.json('DELETE', this.base);
  }

  /**
   * Uploads an `.ifc` or `.ifczip` file as a new revision, and resolves when that is ready. A stream or a large file
   * goes in parts, and a request that fails is sent again for about two minutes. Needs the role `editor`.
   *
   * Rejects with `not-ifc`, `unsupported-schema`, `truncated-file`, `too-large` or `unreadable` if the file cannot be
   * read. The revision before it then stays current.
   *
   * @example
   * ```ts
   * const revision = await model.upload(file, {
   *   filename: 'library.ifc',
   *   onProgress: ({ phase, progress }) => console.log(phase, progress),
   * });
   * console.log(revision.number, revision.summary);
   * ```
   */
  upload(file: UploadSource, options: UploadOptions = {}): Promise<Revision> {
    return upload(this.transport, this.base, file, options);
  }

  /**
   * Opens the model's live document, and resolves once it has synced. Close it when you are done. Needs the role
   * `viewer`.
   *
   * Without a connection it resolves with the last known state, if the local store has one from an earlier visit, and
   * otherwise rejects with `offline`.
   *
   * @example
   * ```ts
   * const review = await model.open();
   * for (const { name } of review.storeys()) console.log(name);
   * review.close();
   * ```
   */
  async open(): Promise<Review> {
    return new Review(await openSession(this.#environment, this.base, 'edits'), this.#environment, this.base, this.id);
  }

  /**
   * Fetches the IfcProject and all its spatial elements, from the current revision or a given one. Needs the role
   * `viewer`.
   */
  structure(query?: AtRevision): Promise<Structure> {
    return this.transport.json('GET', `${this.base}/structure`, { query });
  }

  /**
   * Lists what is wrong in the current file, with the pending edits applied. Soon after an upload it waits until the
   * file has been searched. Needs the role `viewer`.
   */
  findings(query?: { code?: string; object?: string }): AsyncIterable<Finding> {
    return this.transport.list(`${this.base}/findings`, query);
  }

  /**
   * Downloads the current file with the pending edits written in. Read the reply as a stream or a blob. Needs the role
   * `viewer`. Rejects with `open-conflicts` while a property is disputed, unless `conflicts: 'skip'` keeps the file's
   * values there.
   *
   * @example
   * ```ts
   * const reply = await model.ifc({ conflicts: 'skip' });
   * const corrected = await reply.blob();
   * ```
   */
  ifc(query?: { conflicts?: 'skip' }): Promise<Response> {
    return this.transport.send('GET', `${this.base}/ifc`, { query });
  }
}
