import type { Finding } from '../../core/schemas/objects.ts';
import type { IfcFile } from '../../formats/ifc/file.ts';
import type { RevisionAddress } from '../platform/env.ts';
import type { Host } from '../platform/service-object.ts';

/** What the services of a revision build on. */
export interface RevisionContext extends Host<RevisionAddress> {
  /** Throws a 409 problem until reading is ready. Ask again in each call or job: keeping it keeps its memory. */
  file(): IfcFile;
  /** Call it in the constructor. The hook runs once, in a transaction, when the model has taken up the file. */
  onReady(hook: () => void): void;
  /** Starts the search for the file's flaws, unless it is done. */
  searchForFlaws(): void;
  /** Adds to the revision's findings; an identical one is added only once. */
  addFinding(finding: Finding): void;
}
