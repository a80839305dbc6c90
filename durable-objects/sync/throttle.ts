/** Runs at once if the pause since the last run is over, and otherwise once at its end. No timer outlives the work. */
export class Throttle {
  readonly #run: () => void;
  readonly #pauseMs: () => number;
  #lastRunAt = 0;
  #scheduled = false;

  constructor(run: () => void, pauseMs: () => number) {
    this.#run = run;
    this.#pauseMs = pauseMs;
  }

  request(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    const run = (): void => {
      this.#scheduled = false;
      this.#lastRunAt = Date.now();
      this.#run();
    };
    const waitMs = this.#lastRunAt + this.#pauseMs() - Date.now();
    if (waitMs > 0) setTimeout(run, waitMs);
    else queueMicrotask(run);
  }
}
