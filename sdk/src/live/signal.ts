/** Tells listeners of a change once, after the code that made it has run to its end. */
export class Signal {
  readonly #listeners = new Set<() => void>();
  #scheduled = false;

  /** Adds a listener, and returns the function that removes it. */
  readonly subscribe = (listener: () => void): (() => void) => {
    const wrapper = (): void => listener();
    this.#listeners.add(wrapper);
    return () => void this.#listeners.delete(wrapper);
  };

  /** Schedules one call of each listener, however often it is raised before then. */
  raise(): void {
    if (this.#scheduled) return;
    this.#scheduled = true;
    queueMicrotask(() => {
      this.#scheduled = false;
      // Each runs in a task of its own, so that one that throws stops no other.
      for (const listener of this.#listeners) queueMicrotask(() => this.#listeners.has(listener) && listener());
    });
  }
}

/** Returns a getter that computes its value again only when one of its inputs is another. */
export function memoize<Inputs extends unknown[], Value>(
  inputs: () => [...Inputs],
  compute: (...inputs: Inputs) => Value,
): () => Value {
  let last: { inputs: Inputs; value: Value } | undefined;
  return () => {
    const now = inputs();
    if (!last || now.some((input, i) => input !== last?.inputs[i])) last = { inputs: now, value: compute(...now) };
    return last.value;
  };
}
