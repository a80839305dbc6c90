import { LIMITS } from '../../../core/limits.ts';
import { invalid, notFound, Problem } from '../../../core/problem.ts';
import type { Revision, Upload } from '../../../core/schemas/revisions.ts';
import { fileKey, revisionPrefix } from '../../contracts/files.ts';
import type { NewRevision, UploadPart, UploadsApi } from '../../contracts/models.ts';
import { fileTooLarge, UPLOAD_PART_BYTES } from '../../contracts/models.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { deletePrefix, fromR2 } from '../../platform/r2.ts';
import type { RevisionStore, StoredRevision } from './revision-store.ts';

const ABANDONED_AFTER = 86_400_000;

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  store: RevisionStore;
}

/** Keeps track of bytes on their way into R2, which the Worker sends there itself. What is abandoned is removed. */
export class UploadService implements UploadsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.db.migrate('uploads', { archive: false }, [
      `CREATE TABLE multipart_uploads (revision TEXT PRIMARY KEY, r2_id TEXT NOT NULL) WITHOUT ROWID;
      CREATE TABLE upload_parts (revision TEXT, number INTEGER, size INTEGER NOT NULL, etag TEXT NOT NULL,
        PRIMARY KEY (revision, number)) WITHOUT ROWID`,
    ]);
    deps.jobs.handle('abandon-upload', ({ key }) => this.discard(key));
  }

  /** Gives the upload its place in the order. Returns the revision if this upload has already ended. */
  begin(fields: NewRevision): Revision | null {
    const { store, jobs, db } = this.#deps;
    const known = store.find(fields.id);
    if (known) return known.stage === 'receiving' ? null : store.present(known, 0);
    db.transaction(() => {
      store.add(fields);
      jobs.add('abandon-upload', fields.id, { at: Date.now() + ABANDONED_AFTER });
    });
    return null;
  }

  /** All bytes are in R2: reading can start. */
  finish(id: string, size: number): Revision {
    const { store, jobs, db } = this.#deps;
    const known = this.#require(id);
    if (known.stage !== 'receiving') return store.present(known, 0);
    return db.transaction(() => {
      this.#forgetParts(id);
      jobs.cancel('abandon-upload', id);
      jobs.add('start-reading', id);
      return store.present(store.change(id, { stage: 'reading', size }), 0);
    });
  }

  async beginParts(fields: NewRevision): Promise<Upload> {
    const { env, db } = this.#deps;
    if (!this.begin(fields) && !this.#multipart(fields.id)) {
      const multipart = await fromR2(env.FILES.createMultipartUpload(this.#key(fields.id)));
      if (this.#multipart(fields.id)) await fromR2(multipart.abort());
      else db.run('INSERT INTO multipart_uploads VALUES (?, ?)', fields.id, multipart.uploadId);
    }
    return this.get(fields.id);
  }

  get(id: string): Upload {
    const { filename, createdAt } = this.#require(id);
    const parts = this.#parts(id).map(({ number, size }) => ({ number, size }));
    return {
      id,
      filename,
      partSize: UPLOAD_PART_BYTES,
      parts,
      expiresAt: new Date(Date.parse(createdAt) + ABANDONED_AFTER).toISOString(),
    };
  }

  /** R2's id of the upload that a part goes to. */
  targetOfPart(id: string, number: number): string {
    if (number > LIMITS.ifcBytes / UPLOAD_PART_BYTES) throw fileTooLarge();
    return this.#requireMultipart(id).uploadId;
  }

  partStored(id: string, { number, size, etag }: UploadPart): void {
    this.#requireMultipart(id);
    this.#deps.db.run('INSERT OR REPLACE INTO upload_parts VALUES (?, ?, ?, ?)', id, number, size, etag);
  }

  async completeParts(id: string): Promise<Revision> {
    const known = this.#require(id);
    if (known.stage !== 'receiving') return this.#deps.store.present(known, 0);
    const multipart = this.#requireMultipart(id);
    const parts = this.#parts(id);
    checkParts(parts);
    // An earlier attempt may have joined the parts and then been cut off.
    const { size } =
      (await fromR2(this.#deps.env.FILES.head(this.#key(id)))) ??
      (await fromR2(multipart.complete(parts.map(({ number, etag }) => ({ partNumber: number, etag })))));
    return this.finish(id, size);
  }

  async abort(id: string): Promise<void> {
    if (this.#require(id).stage !== 'receiving') throw ended();
    await this.discard(id);
  }

  /** Removes an unfinished upload, with what it has stored. */
  async discard(id: string): Promise<void> {
    const { store, env, address, jobs } = this.#deps;
    if ((store.find(id)?.stage ?? 'receiving') !== 'receiving') return;
    store.remove(id);
    await this.#dropParts(id);
    await deletePrefix(env.FILES, revisionPrefix({ ...address, revision: id }));
    jobs.cancel('abandon-upload', id);
  }

  /** For a model that is being deleted. Parts are not among the files under its prefix. */
  async dropAllParts(): Promise<void> {
    for (const { revision } of this.#deps.db.all<{ revision: string }>('SELECT revision FROM multipart_uploads'))
      await this.#dropParts(revision);
  }

  async #dropParts(id: string): Promise<void> {
    const multipart = this.#multipart(id);
    if (multipart) await fromR2(multipart.abort().catch(unlessEnded));
    this.#forgetParts(id);
  }

  #key(revision: string): string {
    return fileKey('source', { ...this.#deps.address, revision });
  }

  #require(id: string): StoredRevision {
    const revision = this.#deps.store.find(id);
    if (!revision) throw notFound('upload', id);
    return revision;
  }

  #multipart(id: string): R2MultipartUpload | undefined {
    const r2Id = this.#deps.db.value<string>('SELECT r2_id FROM multipart_uploads WHERE revision = ?', id);
    return r2Id === undefined ? undefined : this.#deps.env.FILES.resumeMultipartUpload(this.#key(id), r2Id);
  }

  #requireMultipart(id: string): R2MultipartUpload {
    this.#require(id);
    const multipart = this.#multipart(id);
    if (!multipart) throw ended();
    return multipart;
  }

  #parts(id: string): UploadPart[] {
    return this.#deps.db.all('SELECT number, size, etag FROM upload_parts WHERE revision = ? ORDER BY number', id);
  }

  #forgetParts(id: string): void {
    this.#deps.db.run('DELETE FROM upload_parts WHERE revision = ?', id);
    this.#deps.db.run('DELETE FROM multipart_uploads WHERE revision = ?', id);
  }
}

const ended = (): Problem =>
  new Problem(409, 'upload-ended', 'This upload has ended. Read its revision, or start another.');

/** R2's code 10024 says that the upload has been completed or aborted already. */
function unlessEnded(error: unknown): void {
  if (!String(error).includes('10024')) throw error;
}

function checkParts(parts: UploadPart[]): void {
  const missing = parts.length ? parts.findIndex(({ number }, i) => number !== i + 1) : 0;
  if (missing >= 0)
    throw invalid('missing-part', `Part ${missing + 1} has not arrived. Send it, then complete the upload.`);
  const short = parts.slice(0, -1).find(({ size }) => size !== UPLOAD_PART_BYTES);
  if (short)
    throw invalid(
      'wrong-part-size',
      `Part ${short.number} has ${short.size} bytes; all but the last must have ${UPLOAD_PART_BYTES}. Send it again.`,
    );
}
