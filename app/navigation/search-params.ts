import { navigate, useHistoryState, useLocationProperty } from 'wouter/use-browser-location';
import { replaceIfCurrent } from './history.ts';
import { type SearchParams, withSearchParams } from './paths.ts';

// wouter's own `useSearchParams` decodes twice, which would corrupt a property's name that holds a percent sign.
const readSearchParam = (name: string): string | undefined =>
  new URLSearchParams(location.search).get(name) ?? undefined;

/** Returns one parameter of the URL. The component does not render again when another parameter changes. */
export const useSearchParam = (name: string): string | undefined => useLocationProperty(() => readSearchParam(name));

/** The selection may hold thousands of objects, so the URL names the first, and its history entry holds all. */
type HistoryState = { selection?: string[] } | null;

let lastSelection: string[] = [];

/** Returns the same array for as long as the same objects are selected. */
function selectionOf(first: string | undefined, state: HistoryState): string[] {
  const selection = first ? (state?.selection?.[0] === first ? state.selection : [first]) : [];
  const isSame = selection.length === lastSelection.length && selection.every((id, i) => id === lastSelection[i]);
  if (!isSame) lastSelection = selection;
  return lastSelection;
}

/** Returns the ids of the selected objects, for use outside rendering. */
export const readSelection = (): string[] => selectionOf(readSearchParam('object'), history.state);

/** Returns the ids of the selected objects. */
export const useSelection = (): string[] => selectionOf(useSearchParam('object'), useHistoryState<HistoryState>());

/** Changes some of the URL's parameters and keeps the rest. Null removes a parameter. */
export function updateSearchParams(changes: SearchParams, { replace = false, selection = readSelection() } = {}): void {
  const params = { ...Object.fromEntries(new URLSearchParams(location.search)), ...changes, object: selection[0] };
  replaceIfCurrent(navigate, withSearchParams(location.pathname, params), { replace, state: { selection } });
}
