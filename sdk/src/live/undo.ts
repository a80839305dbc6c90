import { winningEdit } from '../../../core/edits/resolve.ts';
import type { EditRecord, EditValue, HistoryEntry } from '../../../core/schemas/edits.ts';
import type { Property } from '../../../core/schemas/objects.ts';
import type { LiveEdit } from './live-edits.ts';

export type Content = Pick<EditRecord, 'value' | 'type' | 'remove'>;

export const contentOf = ({ value, type, remove }: Content): Content =>
  remove ? { remove, value: null } : { value, type };

interface UndoSources {
  /** Fetches the object's own property in the current file. */
  inFile(edit: LiveEdit): Promise<Property | undefined>;
  history(object: string): AsyncIterable<HistoryEntry>;
}

const MAX_UNDO_STEPS = 200;

/**
 * Keeps what a user did in this review, so that it can be taken back step by step. Edits are immutable: undoing adds
 * one.
 */
export class UndoStack {
  readonly #sources: UndoSources;
  readonly #steps: string[][] = [];
  /** Maps each edit made here to the one that showed before it, if any. */
  readonly #earlier = new Map<string, LiveEdit | undefined>();
  /** An undo brings back an edit's value under a new id. This maps the old id to the new one. */
  readonly #restoredAs = new Map<string, string>();

  constructor(sources: UndoSources) {
    this.#sources = sources;
  }

  push(step: [edit: LiveEdit, replaced: LiveEdit[]][]): void {
    for (const [edit, replaced] of step)
      this.#earlier.set(edit.id, replaced.length ? winningEdit(replaced) : undefined);
    if (this.#steps.push(step.map(([{ id }]) => id)) > MAX_UNDO_STEPS)
      for (const id of this.#steps.shift() ?? []) this.#earlier.delete(id);
  }

  /** Returns the edits of the latest step that nobody has replaced since. */
  latest(live: LiveEdit[]): LiveEdit[] {
    const byId = new Map(live.map((edit) => [edit.id, edit]));
    const liveOf = (step: string[]): LiveEdit[] => step.flatMap((id) => byId.get(this.#currentIdOf(id)) ?? []);
    return liveOf(this.#steps.findLast((step) => liveOf(step).length > 0) ?? []);
  }

  /** Finds what the property held before the edit. */
  async contentBefore(edit: LiveEdit): Promise<Content> {
    const earlier = this.#earlier.has(edit.id) ? this.#earlier.get(edit.id) : await this.#fromHistory(edit);
    if (earlier) return contentOf(earlier);
    const property = await this.#sources.inFile(edit);
    return property ? { value: property.value as EditValue } : { remove: true, value: null };
  }

  recordUndo(edit: LiveEdit, by: LiveEdit): void {
    const restored = this.#earlier.get(edit.id);
    if (!restored || !this.#earlier.has(restored.id)) return;
    this.#restoredAs.set(restored.id, by.id);
    this.#earlier.set(by.id, this.#earlier.get(restored.id));
  }

  #currentIdOf(id: string): string {
    const next = this.#restoredAs.get(id);
    return next ? this.#currentIdOf(next) : id;
  }

  async #fromHistory({ object, replaces }: LiveEdit): Promise<Content | undefined> {
    const replaced: HistoryEntry[] = [];
    if (replaces.length)
      for await (const entry of this.#sources.history(object)) if (replaces.includes(entry.id)) replaced.push(entry);
    const wereLive = replaced.filter(({ id }) => !replaced.some((other) => other.replaces.includes(id)));
    return wereLive.length ? winningEdit(wereLive) : undefined;
  }
}
