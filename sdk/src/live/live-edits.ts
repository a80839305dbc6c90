import { groupBy } from '../../../core/collections.ts';
import { propertyKey, winningEdit, withConflicts } from '../../../core/edits/resolve.ts';
import { isWithdrawal } from '../../../core/edits/withdrawal.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { EditRecord, EditState, PropertyAddress, WithdrawalRecord } from '../../../core/schemas/edits.ts';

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

/** A review sends these records to the server. */
export type ReviewRecord = EditRecord | WithdrawalRecord;

interface LiveEditSources {
  stored: EditRecord[];
  unsaved: ReviewRecord[];
  stateOf(id: string): ModelMaps['states'] | undefined;
  /** Finds an edit that has left the document because it was replaced, if this client still knows it. */
  findReplaced(id: string): LiveEdit | undefined;
}

/** Carries out the user's unsaved records on the document's edits, and so gives the live edits as the server will. */
export function liveEdits({ stored, unsaved, stateOf, findReplaced }: LiveEditSources): LiveEdit[] {
  const toLiveEdit = (record: EditRecord, saved: boolean): LiveEdit => ({
    ...record,
    state: 'pending',
    ...stateOf(record.id),
    saved,
  });
  const live = new Map(stored.map((record) => [record.id, toLiveEdit(record, true)]));
  const replaced = new Map<string, LiveEdit>();
  const withdrawn = new Set<string>();
  const withdraw = (id: string): void => {
    const edit = live.get(id);
    if (!edit) return;
    live.delete(id);
    withdrawn.add(id);
    const earlier = edit.replaces.flatMap((old) =>
      withdrawn.has(old) ? [] : (replaced.get(old) ?? findReplaced(old) ?? []),
    );
    // A revision may have given the object another id since the earlier edits were last seen.
    for (const old of earlier)
      if (!earlier.some(({ replaces }) => replaces.includes(old.id))) live.set(old.id, { ...old, object: edit.object });
  };
  for (const record of unsaved) {
    if (isWithdrawal(record)) {
      for (const id of record.withdraws) withdraw(id);
      continue;
    }
    for (const old of record.replaces.flatMap((id) => live.get(id) ?? [])) {
      replaced.set(old.id, old);
      live.delete(old.id);
    }
    live.delete(record.id);
    live.set(record.id, toLiveEdit(record, false));
  }
  // An edit stays replaced while a rival of the withdrawn one replaces it too.
  if (withdrawn.size) for (const { replaces } of [...live.values()]) for (const id of replaces) live.delete(id);
  return withConflicts([...live.values()]);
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

  /** Call this after a withdrawal, which may bring edits back. */
  reset(): void {
    this.#byProperty = undefined;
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
