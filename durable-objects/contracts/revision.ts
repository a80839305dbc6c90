import type { Remote } from '../platform/remote.ts';
import type { ChangesApi } from './changes.ts';
import type { RevisionChecksApi } from './checks.ts';
import type { FindingsApi } from './findings.ts';
import type { RevisionObjectsApi } from './objects.ts';
import type { PlansApi } from './plans.ts';
import type { ReadingApi } from './reading.ts';
import type { WriteBackApi } from './write-back.ts';

/** Others can call these on a revision's object, through `revisionAt`. */
export interface RevisionServices {
  reading: ReadingApi;
  objects: RevisionObjectsApi;
  findings: FindingsApi;
  writeBack: WriteBackApi;
  plans: PlansApi;
  changes: ChangesApi;
  checks: RevisionChecksApi;
}

/** Reaches one of the revisions of the model that the caller lives in. */
export type RevisionAt = (id: string) => Remote<RevisionServices>;
