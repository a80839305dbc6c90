import type { Project } from '../../core/schemas/access.ts';
import type { Import } from '../../core/schemas/archive.ts';
import type { FileKind } from '../platform/file-kind.ts';

export const ARCHIVE_FILES = {
  /** An uploaded archive waits here, in parts, while it is imported. */
  importPart: { path: 'import/{part}', archive: false },
} as const satisfies Record<string, FileKind>;

// These name the entries of an archive.
export const MANIFEST = 'manifest.json';
export const PROJECT_TABLES = 'project.ndjson';
export const FILES = 'files/';
export const modelTables = (model: string): string => `models/${model}.ndjson`;

/** A copy of an object's tables waits in pieces under a ticket, because it does not fit in one call. */
export interface FrozenTables {
  piece(ticket: string, number: number): Uint8Array;
  release(ticket: string): void;
}

export interface TableLoader {
  /** Stores bytes from piece `number` on, and returns the next number. Piece 0 starts the ticket anew. */
  stage(ticket: string, number: number, bytes: Uint8Array): number;
  /** Replaces the tables with what was staged. */
  load(ticket: string, pieces: number): void;
}

export interface TableTransferApi extends FrozenTables, TableLoader {
  /** Copies the tables as they are now, and returns the number of pieces. */
  freeze(ticket: string): number;
}

export interface ProjectArchiveApi extends FrozenTables {
  /** Copies the project's tables, and tells which models they list. */
  freeze(ticket: string): { project: Project; models: string[]; pieces: number };
  beginImport(): Import;
  importStatus(): Import;
  completeImport(): Promise<Import>;
}

/** Restores a model once its tables and files have come out of an archive. Each step may be repeated. */
export interface ModelArchiveApi {
  /** Starts reading every revision's file. */
  reread(): Promise<void>;
  /** Returns `waiting` until every revision has been read. It then fills the live document, and names the current one. */
  reopen(): Promise<{ revision: string | undefined } | 'waiting'>;
}
