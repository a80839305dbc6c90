import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { Button } from './button.tsx';
import { Field, Form } from './form.tsx';

interface Props {
  title: string;
  isWide?: boolean;
  onClose(): void;
  children: ReactNode;
}

/** Shows a modal dialog for as long as it is mounted. */
export function Dialog({ title, isWide, onClose, children }: Props): ReactNode {
  const element = useRef<HTMLDialogElement>(null);
  const heading = useId();
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input:not([hidden]), select, textarea')?.focus();
    // Closing, unlike removal, gives the focus back to where it was.
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      className={isWide ? 'dialog wide' : 'dialog'}
      aria-labelledby={heading}
      onCancel={(event) => event.target === element.current && onClose()}
    >
      <header className="row">
        <h2 id={heading} className="grow">
          {title}
        </h2>
        <Button icon={X} label="Close" onClick={onClose} />
      </header>
      <div className="dialog-body stack">{children}</div>
    </dialog>
  );
}

interface FormDialogProps extends Props {
  action: string;
  isDangerous?: boolean;
  onSubmit(text: (name: string) => string, data: FormData): unknown;
}

/** Shows a form in a dialog, and closes it once `onSubmit` has succeeded. */
export function FormDialog({ title, onClose, onSubmit, ...form }: FormDialogProps): ReactNode {
  const submit: FormDialogProps['onSubmit'] = async (text, data) => {
    await onSubmit(text, data);
    onClose();
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <Form {...form} onSubmit={submit} onCancel={onClose} />
    </Dialog>
  );
}

interface NameDialogProps extends Pick<FormDialogProps, 'title' | 'action' | 'onClose'> {
  name?: string;
  onName(name: string): unknown;
}

export function NameDialog({ name, onName, ...rest }: NameDialogProps): ReactNode {
  return (
    <FormDialog {...rest} onSubmit={(text) => onName(text('name'))}>
      <Field label="Name" name="name" defaultValue={name} maxLength={255} required />
    </FormDialog>
  );
}
