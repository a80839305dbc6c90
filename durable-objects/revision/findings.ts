import { Problem } from '../../core/problem.ts';
import type { Page } from '../../core/schemas/common.ts';
import type { Finding } from '../../core/schemas/objects.ts';
import type { FindingQuery, FindingsService } from './contract.ts';
import type { StoredFile } from './stored-file.ts';

const LONGEST_WAIT = 90_000;

/** What is wrong in the file itself. The search runs after the model is ready, so the first caller may have to wait. */
export class RevisionFindings implements FindingsService {
  readonly #stored: StoredFile;
  #startSearch: (() => void) | undefined;

  constructor(stored: StoredFile, startSearch: () => void) {
    this.#stored = stored;
    this.#startSearch = startSearch;
  }

  async list(query: FindingQuery): Promise<Page<Finding>> {
    this.#startSearch?.();
    // Only once: each start cuts short the wait between the tries of a search that fails.
    this.#startSearch = undefined;
    for (const deadline = Date.now() + LONGEST_WAIT; !this.#stored.status?.audited; await scheduler.wait(20))
      if (Date.now() > deadline)
        throw new Problem(503, 'unavailable', 'The file is still being searched for flaws. Ask again in a moment.', {
          retryable: true,
        });
    return this.#stored.findings.page(query);
  }
}
