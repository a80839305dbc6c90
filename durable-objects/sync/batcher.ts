/**
 * Runs work at once when it is idle, and otherwise collects a batch, because a commit costs as much for one edit as
 * for twenty. After each batch it lets in what has arrived meanwhile, so the busier the object, the larger the batch.
 */
export class Batcher<Work> {
  readonly #run: (take: () => Work[]) => Promise<void>;
  readonly #waiting: Work[] = [];
  #isBusy = false;

  /** `run` calls `take` when it is ready; until then the batch grows. */
  constructor(run: (take: () => Work[]) => Promise<void>) {
    this.#run = run;
  }

  add(work: Work): void {
    this.#waiting.push(work);
    if (!this.#isBusy) void this.#drain();
  }

  async #drain(): Promise<void> {
    this.#isBusy = true;
    try {
      while (this.#waiting.length) {
        await this.#run(() => this.#waiting.splice(0));
        await scheduler.wait(0);
      }
    } finally {
      this.#isBusy = false;
    }
  }
}
