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

/** Open for as long as it is mounted. */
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

interface AskProps extends Props {
  action: string;
  isDangerous?: boolean;
  onSubmit(text: (name: string) => string, data: FormData): unknown;
}

/** A form in a dialog, which closes once `onSubmit` has succeeded. */
export function Ask({ title, onClose, onSubmit, ...form }: AskProps): ReactNode {
  const submit: AskProps['onSubmit'] = async (text, data) => {
    await onSubmit(text, data);
    onClose();
  };
  return (
    <Dialog title={title} onClose={onClose}>
      <Form {...form} onSubmit={submit} onCancel={onClose} />
    </Dialog>
  );
}

interface AskNameProps extends Pick<AskProps, 'title' | 'action' | 'onClose'> {
  name?: string;
  onName(name: string): unknown;
}

export function AskName({ name, onName, ...rest }: AskNameProps): ReactNode {
  return (
    <Ask {...rest} onSubmit={(text) => onName(text('name'))}>
      <Field label="Name" name="name" defaultValue={name} maxLength={255} required />
    </Ask>
  );
}
