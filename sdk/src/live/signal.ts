/** Tells listeners of a change once, after the code that made it has run to its end. */
export class Signal {
  readonly #listeners = new Set<() => void>();
  #scheduled = false;

  /** Adds a listener, and returns the function that removes it. */
  readonly subscribe = (listener: () => void): (() => void) => {
    const own = (): void => listener();
    this.#listeners.add(own);
    return () => void this.#listeners.delete(own);
  };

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
export function derived<Inputs extends unknown[], Value>(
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
