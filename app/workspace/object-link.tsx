import type { ReactNode } from 'react';
import { useModelIndex } from './context.ts';
import { useSelectionActions } from './use-selection-actions.ts';

/** Shows an object's name as a button that selects it and goes to its storey. */
export function ObjectLink({ id, name }: { id: string; name?: string | null }): ReactNode {
  const index = useModelIndex();
  const { select } = useSelectionActions();
  return (
    <button type="button" className="link" onClick={() => select([id], { reveal: true })}>
      {index.get(id)?.label ?? (name || id)}
    </button>
  );
}
