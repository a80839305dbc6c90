import { LIMITS } from '../../../core/limits.ts';
import { invalid, notFound, Problem } from '../../../core/problem.ts';
import type { Revision, Upload } from '../../../core/schemas/revisions.ts';
import { DAY } from '../../../core/time.ts';
import { fileKey, revisionPrefix } from '../../contracts/files.ts';
import {
  fileTooLarge,
  type NewRevision,
  UPLOAD_PART_BYTES,
  type UploadPart,
  type UploadsApi,
} from '../../contracts/models.ts';
import type { ModelAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { deletePrefix, fromR2 } from '../../platform/r2.ts';
import { START_READING_JOB } from './revision-service.ts';
import type { RevisionStore, StoredRevision } from './revision-store.ts';

const ABANDONED_AFTER_MS = DAY;

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ModelAddress;
  store: RevisionStore;
}

/** Tracks the uploads that the Worker sends to R2, and removes those that are abandoned. */
export class UploadService implements UploadsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.db.migrate('uploads', { archive: false }, [
      `CREATE TABLE multipart_uploads (revision TEXT PRIMARY KEY, r2_id TEXT NOT NULL) WITHOUT ROWID;
      CREATE TABLE upload_parts (revision TEXT, number INTEGER, size INTEGER NOT NULL, etag TEXT NOT NULL,
        PRIMARY KEY (revision, number)) WITHOUT ROWID`,
    ]);
    deps.jobs.handle('abandon-upload', ({ key }) => this.#discard(key));
  }

  begin(fields: NewRevision): Revision | null {
    const { store, jobs, db } = this.#deps;
    const existing = store.find(fields.id);
    if (existing) return existing.stage === 'receiving' ? null : store.toApiRevision(store.get(fields.id), 0);
    db.transaction(() => {
      store.add(fields);
      jobs.add('abandon-upload', fields.id, { at: Date.now() + ABANDONED_AFTER_MS });
    });
    return null;
  }

  finish(id: string, size: number): Revision {
    const { store, jobs, db } = this.#deps;
    const existing = this.#require(id);
    if (existing.stage !== 'receiving') return store.toApiRevision(existing, 0);
    return db.transaction(() => {
      this.#deletePartRows(id);
      jobs.cancel('abandon-upload', id);
      jobs.add(START_READING_JOB, id);
      return store.toApiRevision(store.change(id, { stage: 'reading', size }), 0);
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
      expiresAt: new Date(Date.parse(createdAt) + ABANDONED_AFTER_MS).toISOString(),
    };
  }

  multipartIdFor(id: string, number: number): string {
    if (number > LIMITS.ifcBytes / UPLOAD_PART_BYTES) throw fileTooLarge();
    return this.#requireMultipart(id).uploadId;
  }

  partStored(id: string, { number, size, etag }: UploadPart): void {
    this.#requireMultipart(id);
    this.#deps.db.run('INSERT OR REPLACE INTO upload_parts VALUES (?, ?, ?, ?)', id, number, size, etag);
  }

  async completeParts(id: string): Promise<Revision> {
    const existing = this.#require(id);
    if (existing.stage !== 'receiving') return this.#deps.store.toApiRevision(existing, 0);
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
    if (this.#require(id).stage !== 'receiving') throw uploadEnded();
    await this.#discard(id);
  }

  /** Aborts every multipart upload, because deleting the model's prefix in R2 does not remove their parts. */
  async abortAllMultiparts(): Promise<void> {
    for (const { revision } of this.#deps.db.all<{ revision: string }>('SELECT revision FROM multipart_uploads'))
      await this.#abortMultipart(revision);
  }

  /** Removes an unfinished upload, with what it has stored. */
  async #discard(id: string): Promise<void> {
    const { store, env, address, jobs } = this.#deps;
    if ((store.find(id)?.stage ?? 'receiving') !== 'receiving') return;
    store.remove(id);
    await this.#abortMultipart(id);
    await deletePrefix(env.FILES, revisionPrefix({ ...address, revision: id }));
    jobs.cancel('abandon-upload', id);
  }

  async #abortMultipart(id: string): Promise<void> {
    const multipart = this.#multipart(id);
    if (multipart) await fromR2(multipart.abort().catch(ignoreEndedUpload));
    this.#deletePartRows(id);
  }

  #key(revision: string): string {
    return fileKey('source', { ...this.#deps.address, revision });
  }

  #require(id: string): StoredRevision {
    const revision = this.#deps.store.find(id);
    if (!revision || revision.stage === 'deleted') throw notFound('upload', id);
    return revision;
  }

  #multipart(id: string): R2MultipartUpload | undefined {
    const r2Id = this.#deps.db.value<string>('SELECT r2_id FROM multipart_uploads WHERE revision = ?', id);
    return r2Id === undefined ? undefined : this.#deps.env.FILES.resumeMultipartUpload(this.#key(id), r2Id);
  }

  #requireMultipart(id: string): R2MultipartUpload {
    this.#require(id);
    const multipart = this.#multipart(id);
    if (!multipart) throw uploadEnded();
    return multipart;
  }

  #parts(id: string): UploadPart[] {
    return this.#deps.db.all('SELECT number, size, etag FROM upload_parts WHERE revision = ? ORDER BY number', id);
  }

  #deletePartRows(id: string): void {
    this.#deps.db.run('DELETE FROM upload_parts WHERE revision = ?', id);
    this.#deps.db.run('DELETE FROM multipart_uploads WHERE revision = ?', id);
  }
}

const uploadEnded = (): Problem =>
  new Problem(409, 'upload-ended', 'This upload has ended. Read its revision, or start another.');

/** R2's code 10024 says that the upload has been completed or aborted already. */
function ignoreEndedUpload(error: unknown): void {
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
