import { useLive } from '@storeyboard/sdk/react';
import { Redo2, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button } from '../ui/button.tsx';
import { useOpenModel } from '../workspace/context.ts';
import { redoLast, undoLast } from './undo.ts';

export function UndoButtons(): ReactNode {
  const { review } = useOpenModel();
  const canUndo = useLive(review, () => review.canUndo());
  const canRedo = useLive(review, () => review.canRedo());
  if (!review.canWrite) return null;
  return (
    <>
      <Button icon={Undo2} label="Undo your last edit" disabled={!canUndo} onClick={() => undoLast(review)} />
      <Button icon={Redo2} label="Redo" disabled={!canRedo} onClick={() => redoLast(review)} />
    </>
  );
}
