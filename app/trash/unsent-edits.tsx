import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useProject } from '../project/context.ts';
import { Button } from '../ui/button.tsx';
import { Notice } from '../ui/states.tsx';
import { isTrashedError } from './errors.ts';

/** Tells of the edits that this device holds for a model, if that model is in the open project's trash. */
export function UnsentEditsInTrash({ model, onDismiss }: { model: string; onDismiss(): void }): ReactNode {
  const project = useProject();
  const { error } = useQuery({ queryKey: ['unlisted-model', model], queryFn: () => project.model(model).get() });
  const [isDismissed, setIsDismissed] = useState(false);
  if (isDismissed || !isTrashedError(error)) return null;
  const dismiss = (): void => {
    onDismiss();
    setIsDismissed(true);
  };
  return (
    <Notice
      tone="warning"
      action={
        <Button className="small" onClick={dismiss}>
          Dismiss
        </Button>
      }
    >
      A model is in the trash, and some of your edits of it were not saved. They are kept on this device, and are sent
      when you open the model after an admin has restored it.
    </Notice>
  );
}
