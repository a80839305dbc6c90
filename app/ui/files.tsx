import { type DragEvent, type ReactNode, useRef, useState } from 'react';
import { Button, type ButtonProps } from './button.tsx';
import { notify, reportFailure } from './toasts.tsx';

/** This is long enough for the browser to have started saving the file. */
const OBJECT_URL_LIFETIME_MS = 60_000;

/** Saves a reply as a file. A plain link cannot fetch it, because the request needs the token. */
export async function download(filename: string, reply: Promise<Response | Blob>): Promise<void> {
  notify(`Preparing ${filename}…`);
  const content = await reply;
  const link = document.createElement('a');
  link.href = URL.createObjectURL(content instanceof Blob ? content : await content.blob());
  link.download = filename;
  link.click();
  setTimeout(URL.revokeObjectURL, OBJECT_URL_LIFETIME_MS, link.href);
}

interface FileButtonProps extends Omit<ButtonProps, 'onClick'> {
  accept: string;
  onFile(file: File): unknown;
}

export function FileButton({ accept, onFile, ...button }: FileButtonProps): ReactNode {
  const input = useRef<HTMLInputElement>(null);
  const [isBusy, setIsBusy] = useState(false);
  const onChosen = async (field: HTMLInputElement): Promise<void> => {
    const file = field.files?.[0];
    // Choosing the same file again must count as a change.
    field.value = '';
    if (!file) return;
    setIsBusy(true);
    await reportFailure(() => onFile(file));
    setIsBusy(false);
  };
  return (
    <>
      <Button {...button} isBusy={isBusy} onClick={() => input.current?.click()} />
      <input ref={input} type="file" accept={accept} hidden onChange={({ target }) => onChosen(target)} />
    </>
  );
}

interface DropZoneProps {
  prompt: string;
  className: string;
  /** Nothing can be dropped if this handler is left out. */
  onFiles?: (files: File[]) => unknown;
  children: ReactNode;
}

export function DropZone({ prompt, className, onFiles, children }: DropZoneProps): ReactNode {
  const [isOver, setIsOver] = useState(false);
  const drop = ({ dataTransfer }: DragEvent): void => {
    setIsOver(false);
    const files = [...dataTransfer.files];
    if (files.length) void reportFailure(() => onFiles?.(files));
  };
  return (
    <main
      className={`drop-zone ${className}`}
      data-over={isOver}
      data-prompt={prompt}
      onDragOver={({ dataTransfer }) => setIsOver(Boolean(onFiles) && dataTransfer.types.includes('Files'))}
      onDragLeave={() => setIsOver(false)}
      onDrop={drop}
    >
      {children}
    </main>
  );
}
