import type { OverlayEdit } from '../../../core/edits/overlay.ts';
import type { ModelContext } from '../context.ts';

export class ModelChecks {
  readonly #context: ModelContext;

  constructor(context: ModelContext) {
    this.#context = context;
  }

  /** What a check looks at: the current revision, and as much of its live edits as decides a value. */
  subject(): { revision: string; edits: OverlayEdit[] } {
    const { revision, edits } = this.#context.edits.snapshot();
    return {
      revision: revision.id,
      edits: edits.map(({ id, object, set, name, value, type, remove, state }) => {
        return { id, object, set, name, value, type, remove, state };
      }),
    };
  }
}
