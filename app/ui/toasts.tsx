import { X } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useSyncExternalStore } from 'react';
import { errorMessage } from '../queries/errors.ts';
import { ExternalStore } from './external-store.ts';

interface Toast {
  text: string;
  isFailure?: boolean;
  /** The toast offers Undo, which calls this. */
  onUndo?: () => unknown;
}

const TOAST_DURATION_MS = 4000;
const UNDO_TOAST_DURATION_MS = 12_000;
const toasts = new ExternalStore<Toast[]>([]);

const remove = (toast: Toast): void => toasts.set(toasts.get().filter((other) => other !== toast));

/** Shows a toast. A failure stays until it is closed, and any other goes by itself. */
export function notify(text: string, { isFailure, onUndo }: Omit<Toast, 'text'> = {}): void {
  const toast = { text, isFailure, onUndo };
  toasts.set([...toasts.get().filter((other) => other.text !== text), toast].slice(-3));
  if (!isFailure) setTimeout(remove, onUndo ? UNDO_TOAST_DURATION_MS : TOAST_DURATION_MS, toast);
}

export async function reportFailure(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    notify(errorMessage(error), { isFailure: true });
  }
}

function undo(toast: Toast): void {
  remove(toast);
  void reportFailure(() => toast.onUndo?.());
}

export function Toasts(): ReactNode {
  const shown = useSyncExternalStore(toasts.subscribe, toasts.get);
  const element = useRef<HTMLDivElement>(null);
  // Showing the toasts anew lifts them above a dialog that has opened since.
  useEffect(() => {
    element.current?.togglePopover(false);
    element.current?.togglePopover(shown.length > 0);
  }, [shown]);
  return (
    <div ref={element} className="toasts" popover="manual">
      {shown.map((toast) => (
        <div key={toast.text} className="row" role={toast.isFailure ? 'alert' : 'status'}>
          <p className="grow">{toast.text}</p>
          {toast.onUndo && (
            <button type="button" className="button quiet small" onClick={() => undo(toast)}>
              Undo
            </button>
          )}
          <button type="button" className="button quiet square small" aria-label="Close" onClick={() => remove(toast)}>
            <X />
          </button>
        </div>
      ))}
    </div>
  );
}
