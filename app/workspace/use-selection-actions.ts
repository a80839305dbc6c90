import type { LiveIssue } from '@storeyboard/sdk';
import { readSelection, updateSearchParams } from '../navigation/search-params.ts';
import { useModelIndex, useOpenModel, useStorey } from './context.ts';

interface SelectionActions {
  /** Replaces the selection. With `reveal` it also goes to the first object's storey. */
  select(ids: string[], options?: { reveal?: boolean }): void;
  /** Selects one object alone, or with `isAdding` adds it to the selection or takes it out. */
  pick(id: string | undefined, isAdding: boolean): void;
  /** Shows an issue and selects the object that it is pinned to. Undefined closes the issue. */
  openIssue(issue: LiveIssue | undefined): void;
}

export function useSelectionActions(): SelectionActions {
  const { model } = useOpenModel();
  const index = useModelIndex();
  const storey = useStorey();
  const select: SelectionActions['select'] = (ids, { reveal } = {}) =>
    updateSearchParams(
      { issue: null, storey: (reveal && index.get(ids[0])?.storey) || storey?.id },
      { selection: ids },
    );
  return {
    select,
    pick(id, isAdding) {
      const selection = readSelection();
      if (!isAdding) select(id ? [id] : []);
      else if (id) select(selection.includes(id) ? selection.filter((other) => other !== id) : [...selection, id]);
    },
    openIssue(issue) {
      const pin = issue?.pin?.model === model.id ? issue.pin : undefined;
      const object = pin?.orphaned ? undefined : pin?.object;
      updateSearchParams(
        { issue: issue?.id, storey: pin?.storey ?? storey?.id },
        { selection: object ? [object] : [] },
      );
    },
  };
}
