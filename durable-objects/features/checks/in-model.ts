import type { OverlayEdit } from '../../../core/edits/overlay.ts';
import type { ModelChecksApi } from '../../contracts/checks.ts';
import type { LiveEdits } from '../../contracts/edits.ts';
import type { RevisionStore } from '../models/revision-store.ts';

interface Dependencies {
  store: RevisionStore;
  edits: LiveEdits;
}

export class ModelChecks implements ModelChecksApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  input(): { revision: string; edits: OverlayEdit[] } {
    const { revision, edits } = this.#deps.edits.snapshot();
    return {
      revision: revision.id,
      edits: edits.map(({ id, object, set, name, value, type, remove, state }) => {
        return { id, object, set, name, value, type, remove, state };
      }),
    };
  }
}
