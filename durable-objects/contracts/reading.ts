import type { Revision } from '../../core/schemas/revisions.ts';
import type { IfcFile } from '../../formats/ifc/file.ts';

export type ReadingStatus = Pick<Revision, 'status' | 'progress' | 'schema' | 'error'>;

/** Starts and reports the reading of a revision's uploaded file. */
export interface ReadingApi {
  /** Starts reading the source in R2, and is harmless to repeat. At the end it calls the model's `revisions.read`. */
  start(): void;
  status(): ReadingStatus;
}

/** Other features in a revision's object reach its IFC file through this. */
export interface SourceFile {
  /**
   * Throws a 409 problem until reading is ready. Call it again in each call or job: keeping a file keeps its memory.
   */
  open(): IfcFile;
  /** The hook runs once, in a transaction, when the model has taken up the file. Register it in a constructor. */
  onReady(hook: () => void): void;
  /** Starts the search for the file's findings, unless it is done. */
  startAudit(): void;
  isAudited(): boolean;
}
