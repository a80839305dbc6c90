import type { NewPin } from '@storeyboard/sdk';
import { objectsOfSelection } from '../issues/use-new-issue.ts';
import { readSelection } from '../navigation/search-params.ts';
import { useIssueBoard } from '../project/context.ts';
import { useIssueDraft, useOpenModel } from './context.ts';

/**
 * Returns a function that drops a pin and ends the pin tool.
 * It starts a new issue at that place, or moves the pin of the draft or issue that asked for the tool.
 */
export function useDropPin(): (place: Omit<NewPin, 'model'>) => void {
  const board = useIssueBoard();
  const { model } = useOpenModel();
  const { draft, pinning, setDraft, setPinning } = useIssueDraft();
  return (place) => {
    const pin = { model: model.id, ...place };
    if (typeof pinning === 'string') board.update(pinning, { pin });
    else setDraft({ objects: objectsOfSelection(model.id, readSelection()), ...draft, pin });
    setPinning(false);
  };
}
