import { Problem } from '../../../core/problem.ts';
import type { Page } from '../../../core/schemas/common.ts';
import type { Finding } from '../../../core/schemas/objects.ts';
import { SECOND } from '../../../core/time.ts';
import type { FindingQuery, FindingsApi } from '../../contracts/findings.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { FindingStore } from './finding-store.ts';

export { FindingStore } from './finding-store.ts';

const MAX_WAIT_MS = 90 * SECOND;
const POLL_INTERVAL_MS = 20;

/**
 * Lists the findings of the file itself. The audit runs after the model is ready, so the first caller may have to wait.
 */
export class RevisionFindings implements FindingsApi {
  readonly #file: SourceFile;
  readonly #store: FindingStore;
  #hasStartedAudit = false;

  constructor({ file, store }: { file: SourceFile; store: FindingStore }) {
    this.#file = file;
    this.#store = store;
  }

  async list(query: FindingQuery): Promise<Page<Finding>> {
    // The audit is started only once, because each start cuts short the backoff of one that fails.
    if (!this.#hasStartedAudit) this.#file.startAudit();
    this.#hasStartedAudit = true;
    for (const deadline = Date.now() + MAX_WAIT_MS; !this.#file.isAudited(); await scheduler.wait(POLL_INTERVAL_MS))
      if (Date.now() > deadline)
        throw new Problem(503, 'unavailable', 'The file is still being searched for flaws. Ask again in a moment.', {
          retryable: true,
        });
    return this.#store.page(query);
  }
}
