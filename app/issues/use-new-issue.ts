import type { IssueObject } from '@storeyboard/sdk';
import { useSelection } from '../navigation/search-params.ts';
import { useIssueDraft, useModelIndex, useOpenModel, useStorey } from '../workspace/context.ts';

/** Returns the `objects` of an issue on the selection. One object needs none, as the pin names it. */
export const objectsOfSelection = (model: string, selection: string[]): IssueObject[] =>
  selection.length > 1 ? selection.map((object) => ({ model, object })) : [];

/** Returns a function that starts an issue on the selection, or on the storey if nothing is selected. */
export function useNewIssue(): () => void {
  const { model } = useOpenModel();
  const index = useModelIndex();
  const storey = useStorey();
  const selection = useSelection();
  const { setDraft } = useIssueDraft();
  return () => {
    const inSight = selection.find((id) => index.get(id)?.storey === storey?.id);
    const pin = { model: model.id, ...index.pinOn(inSight ?? selection[0] ?? storey?.id) };
    setDraft({ pin, objects: objectsOfSelection(model.id, selection) });
  };
}
