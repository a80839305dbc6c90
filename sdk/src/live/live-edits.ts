import { groupBy } from '../../../core/collections.ts';
import { propertyKey, winningEdit, withConflicts } from '../../../core/edits/resolve.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { EditRecord, EditState, PropertyAddress } from '../../../core/schemas/edits.ts';

/** A review shows an edit that nothing has replaced in this form, whether or not the server has it yet. */
export interface LiveEdit extends EditRecord {
  /** The state tells how the edit stands against the current file and the property's other live edits. */
  state: EditState;
  /**
   * The value is in this unit. It is set only if the file has since changed to another, which makes the edit a
   * conflict.
   */
  unit?: string;
  /** This is false until the server has stored the edit. */
  saved: boolean;
}

/** A property is in conflict when its live edits disagree, or when a new revision's file contradicts its edit. */
export interface Conflict extends PropertyAddress {
  /** These live edits of the property are in dispute. Pass one to `review.resolve` to keep it. */
  edits: LiveEdit[];
  /** Everyone sees this edit's value until the conflict is settled. */
  shown: LiveEdit;
}

/** Lays the user's unsaved edits over the document's, and so gives the live edits as the server will have them. */
export function liveEdits(
  stored: EditRecord[],
  unsaved: EditRecord[],
  stateOf: (id: string) => ModelMaps['states'] | undefined,
): LiveEdit[] {
  const hidden = new Set(unsaved.flatMap(({ id, replaces }) => [id, ...replaces]));
  const replaced = new Set(unsaved.flatMap(({ replaces }) => replaces));
  const toLiveEdit = (record: EditRecord, saved: boolean): LiveEdit => ({
    ...record,
    state: 'pending',
    ...stateOf(record.id),
    saved,
  });
  return withConflicts([
    ...stored.filter(({ id }) => !hidden.has(id)).map((record) => toLiveEdit(record, true)),
    ...unsaved.filter(({ id }) => !replaced.has(id)).map((record) => toLiveEdit(record, false)),
  ]);
}

export function conflictsAmong(edits: LiveEdit[]): Conflict[] {
  return Array.from(
    groupBy(
      edits.filter(({ state }) => state === 'conflict'),
      propertyKey,
    ).values(),
    (competing) => {
      const shown = winningEdit(competing);
      return { object: shown.object, set: shown.set, name: shown.name, edits: competing, shown };
    },
  );
}

/**
 * This index finds the live edits of a property. The user's own writes are added directly, so that a loop of them does
 * not work out all live edits again for each.
 */
export class PropertyEditIndex {
  readonly #edits: () => LiveEdit[];
  #byProperty: Map<string, LiveEdit[]> | undefined;

  constructor(edits: () => LiveEdit[]) {
    this.#edits = edits;
  }

  editsOf(address: PropertyAddress): LiveEdit[] {
    return this.#index().get(propertyKey(address)) ?? [];
  }

  add(edit: LiveEdit): void {
    this.#index().set(propertyKey(edit), [...this.editsOf(edit).filter(({ id }) => !edit.replaces.includes(id)), edit]);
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
