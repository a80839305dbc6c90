import type { Patch } from '../../formats/ifc/write-back/draft.ts';
import type { PendingEdit } from '../../formats/ifc/write-back/values.ts';

/** Prepares the writing of edits into a revision's IFC file. */
export interface WriteBackApi {
  /** Works out what these edits change in the file. The caller reads the file's bytes from R2 itself. */
  patches(edits: PendingEdit[]): Promise<Patch[]>;
}
