import { groupBy } from '../../../core/collections.ts';
import { randomId } from '../../../core/ids.ts';
import type { EditRecord } from '../../../core/schemas/edits.ts';
import type { LiveEdit } from './live-edits.ts';

const MAX_UNDO_STEPS = 200;

interface Step {
  /** These are the step's edits, oldest first. */
  edits: EditRecord[];
  replaced: LiveEdit[];
}

/** The server has these live edits, on this revision. */
interface StoredEdits {
  edits: EditRecord[];
  revision: string | undefined;
}

/** Keeps the steps that a user took in one review, and those that they took back, for undo and redo. */
export class UndoStack {
  readonly #user: string;
  readonly #stored: () => StoredEdits;
  readonly #done: Step[] = [];
  readonly #undone: EditRecord[][] = [];
  readonly #replaced = new Map<string, LiveEdit>();
  /** A redo makes an edit again under a new id. This maps the old id to the new one. */
  readonly #redoneAs = new Map<string, string>();
  readonly #knownImports = new Set<string | undefined>();
  #lastStored: StoredEdits;

  constructor(user: string, stored: () => StoredEdits) {
    this.#user = user;
    this.#stored = stored;
    this.#lastStored = stored();
    for (const step of this.#newImportsAmong(this.#lastStored.edits).keys()) this.#knownImports.add(step);
  }

  /** Adds the user's sheet imports that have arrived since the last call, which went to the server by HTTP. */
  noteImports(): void {
    const [before, now] = [this.#lastStored, this.#stored()];
    this.#lastStored = now;
    if (before.edits === now.edits) return;
    for (const [step, edits] of this.#newImportsAmong(now.edits)) {
      this.#knownImports.add(step);
      if (hasReturned(edits, before, now)) continue;
      const replacedIds = new Set(edits.flatMap(({ replaces }) => replaces));
      const known = [...before.edits, ...this.#done.flatMap((done) => done.edits)];
      const replaced = known.filter(({ id }) => replacedIds.has(id));
      this.push(
        edits,
        replaced.map((record) => ({ ...record, state: 'pending', saved: true })),
      );
    }
  }

  /** Adds a step. Unless it `isRedo`, nothing that was undone before it can be redone any more. */
  push(edits: EditRecord[], replaced: LiveEdit[], { isRedo = false } = {}): void {
    if (!edits[0]) return;
    if (edits[0].source) this.#knownImports.add(edits[0].step);
    if (!isRedo) {
      this.#undone.length = 0;
      this.#redoneAs.clear();
    }
    for (const edit of replaced) this.#replaced.set(edit.id, { ...edit, saved: true });
    if (this.#done.push({ edits, replaced }) > MAX_UNDO_STEPS)
      for (const { id } of this.#done.shift()?.replaced ?? []) this.#replaced.delete(id);
  }

  readonly findReplaced = (id: string): LiveEdit | undefined => this.#replaced.get(id);

  /** Returns the ids of the latest step that still has a live edit, newest first. */
  latest(live: LiveEdit[]): string[] {
    this.noteImports();
    if (!this.#done.length) return [];
    const liveIds = new Set(live.map(({ id }) => id));
    const step = this.#done.findLast(({ edits }) => edits.some(({ id }) => liveIds.has(id)));
    return step?.edits.map(({ id }) => id).reverse() ?? [];
  }

  pushUndone(edits: EditRecord[]): void {
    if (this.#undone.push(edits) > MAX_UNDO_STEPS) this.#undone.shift();
  }

  get canRedo(): boolean {
    this.noteImports();
    return this.#undone.length > 0;
  }

  /**
   * Makes the records that redo the step that was last taken back. They replace only what that step replaced, so a
   * value that someone has set since is not overwritten.
   */
  takeRedoRecords(): EditRecord[] {
    const undone = (this.canRedo && this.#undone.pop()) || [];
    const step = undone.length > 1 || undone[0]?.source ? randomId() : undefined;
    for (const { id } of undone) this.#redoneAs.set(id, randomId());
    const latestId = (id: string): string => (this.#redoneAs.has(id) ? latestId(this.#redoneAs.get(id) as string) : id);
    return undone.map((edit) => ({
      ...edit,
      id: latestId(edit.id),
      replaces: edit.replaces.map(latestId),
      by: this.#user,
      step,
    }));
  }

  #newImportsAmong(edits: EditRecord[]): Map<string | undefined, EditRecord[]> {
    const imported = edits.filter(
      ({ source, by, step }) => source && by === this.#user && !this.#knownImports.has(step),
    );
    return groupBy(imported, ({ step }) => step);
  }
}

/** Tells whether the edits of an import are old ones, which a withdrawal or a file that lost them has brought back. */
function hasReturned(edits: EditRecord[], before: StoredEdits, now: StoredEdits): boolean {
  const ids = new Set(edits.map(({ id }) => id));
  if (before.edits.some(({ replaces }) => replaces.some((id) => ids.has(id)))) return true;
  const isRecent = ({ revision }: EditRecord): boolean => revision === before.revision || revision === now.revision;
  return before.revision !== now.revision && !edits.some(isRecent);
}
