import type { ProjectEvent } from '../../core/events.ts';

/** Listeners run inside the transaction of the event's cause: what they store is committed or rolled back with it. */
export class ProjectEvents {
  readonly #listeners: ((event: ProjectEvent) => void)[] = [];

  listen(listener: (event: ProjectEvent) => void): void {
    this.#listeners.push(listener);
  }

  emit(event: ProjectEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
