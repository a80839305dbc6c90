import type { EventData, ProjectEvent } from '../../core/events.ts';
import { formatBytes, LIMITS } from '../../core/limits.ts';
import { type Problem, tooLarge } from '../../core/problem.ts';
import type { CurrentRevision } from '../../core/protocol/documents.ts';
import type { Model } from '../../core/schemas/access.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type { Revision, Upload } from '../../core/schemas/revisions.ts';
import type { FileKind } from '../platform/file-kind.ts';
import type { ReadingStatus } from './reading.ts';

export const MODEL_FILES = {
  /** The uploaded file is never changed. */
  source: { path: 'models/{model}/revisions/{revision}/source', archive: true },
} as const satisfies Record<string, FileKind>;

/** R2 requires equal parts of at least 5 MiB. */
export const UPLOAD_PART_BYTES = 8 * 1024 * 1024;

export const fileTooLarge = (): Problem =>
  tooLarge(`An IFC file may be at most ${formatBytes(LIMITS.ifcBytes)}. Split the model, for instance by discipline.`);

/** Manages a project's list of models. */
export interface ModelsApi {
  create(id: string, name: string): Promise<Model>;
  get(id: string): Model;
  list(query: PageQuery): Page<Model>;
  rename(id: string, name: string): Model;
  /** Deletes a model with its revisions, edits and files. */
  remove(id: string): Promise<void>;
}

/**
 * A model reports to its project through these. It repeats each call until it is answered, so a repeat has no second
 * effect.
 */
export interface ModelEventsApi {
  /** Takes the events for a model's edits up to `seq`. */
  editsAdded(model: string, seq: number, events: ProjectEvent[]): void;
  /** Takes the event for a model's withdrawal with this seq. */
  editsWithdrawn(seq: number, data: EventData['edit.withdrawn']): void;
  /**
   * Takes a revision that is ready or has failed, with the edits that its file contradicts.
   * Returns it with the project's counts in its summary.
   */
  revisionFinished(model: string, revision: Revision, conflicts?: EventData['edit.conflict']): Promise<Revision>;
}

/** Serves a model's revisions, and takes the reports of their objects. */
export interface RevisionsApi {
  get(id: string): Promise<Revision>;
  /** Lists the revisions, newest first. */
  list(query: PageQuery): Promise<Page<Revision>>;
  /** Returns the revision to serve: the one named, which must have been read, or else the current one. */
  resolve(id?: string): CurrentRevision;
  /** Returns the nearest earlier revision that was read. */
  previous(id: string): CurrentRevision | null;
  /** Deletes a revision that is not current, with its file. */
  remove(id: string): Promise<void>;
  /** A revision's object calls this when it has finished reading. */
  readingFinished(id: string, status: ReadingStatus): Promise<void>;
  /** A revision's object calls this when it has finished its geometry. */
  geometryFinished(id: string, geometry: 'ready' | 'failed'): Promise<void>;
}

export type NewRevision = Pick<Revision, 'id' | 'filename' | 'by' | 'restoredFrom'>;

export interface UploadPart {
  number: number;
  size: number;
  etag: string;
}

/** The Worker sends an upload's bytes to R2 itself, and reports on them here. An upload has its revision's id. */
export interface UploadsApi {
  /** Gives the upload its revision number. Returns the revision if this upload has already ended. */
  begin(fields: NewRevision): Revision | null;
  /** Starts the reading, now that all bytes are in R2. */
  finish(id: string, size: number): Revision;
  /** Begins an upload whose bytes arrive in parts. */
  beginParts(fields: NewRevision): Promise<Upload>;
  get(id: string): Upload;
  /** Returns R2's id of the multipart upload that a part goes to. */
  multipartIdFor(id: string, number: number): string;
  partStored(id: string, part: UploadPart): void;
  /** Joins the parts into one file, and starts the reading. */
  completeParts(id: string): Promise<Revision>;
  /** Removes an unfinished upload, with what it has stored. */
  abort(id: string): Promise<void>;
}

/** A project calls this as the first step of deleting a model. It then destroys the object and removes its files. */
export interface ModelRemovalApi {
  /** Closes the model's sockets and destroys its revisions' objects. It is harmless to repeat. */
  prepare(): Promise<void>;
}
