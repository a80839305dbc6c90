import type { CheckProgress, CheckSlice } from '../../../formats/ids/progress.ts';
import type { RevisionChecksApi } from '../../contracts/checks.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import { withIsolateLock } from '../../platform/isolate-lock.ts';

interface Dependencies {
  file: SourceFile;
}

export class RevisionChecks implements RevisionChecksApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async advance(slice: CheckSlice): Promise<CheckProgress> {
    const { checkSlice } = await import('../../../formats/ids/check.ts');
    return withIsolateLock(async () => checkSlice(this.#deps.file.open(), slice));
  }
}
