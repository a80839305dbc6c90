import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useSyncExternalStore } from 'react';
import { errorMessage } from '../queries/errors.ts';
import { Store } from './store.ts';

interface Toast {
  text: string;
  isFailure: boolean;
}

const SHOWN_FOR = 4000;
const toasts = new Store<Toast[]>([]);

const remove = (toast: Toast): void => toasts.set(toasts.get().filter((other) => other !== toast));

/** A failure stays until it is closed. */
export function notify(text: string, { isFailure = false } = {}): void {
  const toast = { text, isFailure };
  toasts.set([...toasts.get().filter((other) => other.text !== text), toast].slice(-3));
  if (!isFailure) setTimeout(remove, SHOWN_FOR, toast);
}

export async function reportFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    notify(errorMessage(error), { isFailure: true });
  }
}

export function Toasts(): ReactNode {
  const shown = useSyncExternalStore(toasts.subscribe, toasts.get);
  const element = useRef<HTMLDivElement>(null);
  // Shown anew each time, which lifts it above a dialog that has opened since.
  useEffect(() => {
    element.current?.togglePopover(false);
    element.current?.togglePopover(shown.length > 0);
  }, [shown]);
  return (
    <div ref={element} className="toasts" popover="manual">
      {shown.map((toast) => (
        <div key={toast.text} className="row" role={toast.isFailure ? 'alert' : 'status'}>
          <p className="grow">{toast.text}</p>
          <button type="button" className="button quiet square small" aria-label="Close" onClick={() => remove(toast)}>
            <X />
          </button>
        </div>
      ))}
    </div>
  );
}
