import type { Patch } from '../../../formats/ifc/write-back/draft.ts';
import { planPatches } from '../../../formats/ifc/write-back/plan.ts';
import type { PendingEdit } from '../../../formats/ifc/write-back/values.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { WriteBackApi } from '../../contracts/write-back.ts';
import type { RevisionAddress } from '../../platform/address.ts';

interface Dependencies {
  address: RevisionAddress;
  file: SourceFile;
}

/**
 * Plans the patches for a write-back. The file's bytes go from R2 to the caller without passing through this object.
 */
export class WriteBack implements WriteBackApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async patches(edits: PendingEdit[]): Promise<Patch[]> {
    const steps = planPatches(this.#deps.file.open(), edits, this.#deps.address.revision);
    for (;;) {
      const step = steps.next();
      if (step.done) return step.value;
      await scheduler.wait(0);
    }
  }
}
