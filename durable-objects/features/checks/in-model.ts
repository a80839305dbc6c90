import type { ModelChecksApi, StoredCheckIssue } from '../../contracts/checks.ts';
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

  input(issues: StoredCheckIssue[] = []): ReturnType<ModelChecksApi['input']> {
    const { revision, edits } = this.#deps.edits.snapshot();
    return {
      revision,
      edits: edits.map(({ id, object, set, name, value, type, remove, state }) => {
        return { id, object, set, name, value, type, remove, state };
      }),
      tracked: issues.map(({ revision: since, ...issue }) => {
        const idNow = (id: string): string => this.#deps.store.currentIdOf(id, since);
        return { ...issue, place: idNow(issue.place), objects: issue.objects.map(idNow) };
      }),
    };
  }
}
