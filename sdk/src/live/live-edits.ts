import { groupBy } from '../../../core/collections.ts';
import { propertyKey, winningEdit, withConflicts } from '../../../core/edits/resolve.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { EditRecord, EditState, PropertyAddress } from '../../../core/schemas/edits.ts';

export interface LiveEdit extends EditRecord {
  state: EditState;
  /** Set when the file's unit has changed since: the unit that the value is in. The edit is then a conflict. */
  unit?: string;
  /** False until the server has stored it. */
  saved: boolean;
}

/** Live edits of one property that disagree, or one edit that a new revision's file contradicts. */
export interface Conflict extends PropertyAddress {
  edits: LiveEdit[];
  /** The edit whose value everyone sees meanwhile. */
  shown: LiveEdit;
}

/** The document's edits with the user's unsaved ones laid over them, as the server will have them. */
export function liveEdits(
  stored: EditRecord[],
  unsaved: EditRecord[],
  stateOf: (id: string) => ModelMaps['states'] | undefined,
): LiveEdit[] {
  const hidden = new Set(unsaved.flatMap(({ id, replaces }) => [id, ...replaces]));
  const replaced = new Set(unsaved.flatMap(({ replaces }) => replaces));
  const shown = (record: EditRecord, saved: boolean): LiveEdit => ({
    ...record,
    state: 'pending',
    ...stateOf(record.id),
    saved,
  });
  return withConflicts([
    ...stored.filter(({ id }) => !hidden.has(id)).map((record) => shown(record, true)),
    ...unsaved.filter(({ id }) => !replaced.has(id)).map((record) => shown(record, false)),
  ]);
}

export function conflictsAmong(edits: LiveEdit[]): Conflict[] {
  return Array.from(
    groupBy(
      edits.filter(({ state }) => state === 'conflict'),
      propertyKey,
    ).values(),
    (rivals) => {
      const shown = winningEdit(rivals);
      return { object: shown.object, set: shown.set, name: shown.name, edits: rivals, shown };
    },
  );
}

/**
 * The live edits of each property. The user's own writes are entered directly, so that a loop of them does not
 * work out all live edits again for each.
 */
export class RivalIndex {
  readonly #edits: () => LiveEdit[];
  #byProperty: Map<string, LiveEdit[]> | undefined;

  constructor(edits: () => LiveEdit[]) {
    this.#edits = edits;
  }

  of(address: PropertyAddress): LiveEdit[] {
    return this.#index().get(propertyKey(address)) ?? [];
  }

  enter(edit: LiveEdit): void {
    this.#index().set(propertyKey(edit), [...this.of(edit).filter(({ id }) => !edit.replaces.includes(id)), edit]);
  }

  /** Nothing else changes the edits while the caller's code runs, so the index is good until then. */
  #index(): Map<string, LiveEdit[]> {
    if (!this.#byProperty) {
      this.#byProperty = groupBy(this.#edits(), propertyKey);
      queueMicrotask(() => {
        this.#byProperty = undefined;
      });
    }
    return this.#byProperty;
  }
}
