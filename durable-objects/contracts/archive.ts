import type { Project } from '../../core/schemas/access.ts';
import type { Import } from '../../core/schemas/archive.ts';
import type { FileKind } from '../platform/file-kind.ts';

export const ARCHIVE_FILES = {
  /** An uploaded archive waits here, in parts, while it is imported. */
  importPart: { path: 'import/{part}', archive: false },
} as const satisfies Record<string, FileKind>;

// These name the entries of an archive.
export const MANIFEST_ENTRY = 'manifest.json';
export const PROJECT_TABLES_ENTRY = 'project.ndjson';
export const FILES_FOLDER = 'files/';
export const modelTablesEntry = (model: string): string => `models/${model}.ndjson`;

/** Reads a snapshot of an object's tables. It is kept in pieces, because it does not fit in one call. */
export interface TableSnapshotReader {
  piece(transferId: string, number: number): Uint8Array;
  /** Deletes the snapshot. */
  release(transferId: string): void;
}

/** Fills an object's tables from an archive. */
export interface TableLoader {
  /** Stores bytes from piece `number` on, and returns the next number. Piece 0 starts the transfer anew. */
  stage(transferId: string, number: number, bytes: Uint8Array): number;
  /** Replaces the tables with what was staged. */
  load(transferId: string, pieces: number): void;
}

/** Moves a model's tables out to an archive and in from one. */
export interface TableTransferApi extends TableSnapshotReader, TableLoader {
  /** Copies the tables as they are now, and returns the number of pieces. */
  snapshot(transferId: string): number;
}

/** Serves the project's side of an export, and runs the import that makes a project. */
export interface ProjectArchiveApi extends TableSnapshotReader {
  /** Copies the project's tables, and tells which models they list, in the trash or not. */
  snapshot(transferId: string): { project: Project; models: string[]; pieces: number };
  /** Starts an import that waits for its parts. A repeat changes nothing. */
  beginImport(): Import;
  importStatus(): Import;
  /** Checks that no part is missing, and starts importing in the background. */
  completeImport(): Promise<Import>;
}

/** Restores a model once its tables and files have come out of an archive. Each step may be repeated. */
export interface ModelArchiveApi {
  /** Starts reading every revision's file. */
  startReading(): Promise<void>;
  /** Returns `waiting` until every revision has been read. It then fills the live document, and names the current one. */
  restoreDocument(): Promise<{ revision: string | undefined } | 'waiting'>;
}
