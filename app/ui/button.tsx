import { LoaderCircle, type LucideIcon } from 'lucide-react';
import { type ComponentProps, type ReactNode, useState } from 'react';
import { reportFailure } from './toasts.tsx';

export interface ButtonProps extends Omit<ComponentProps<'button'>, 'onClick'> {
  icon?: LucideIcon;
  /** The label names a button that shows only its icon. */
  label?: string;
  isBusy?: boolean;
  /** The button is busy while a promise that this returns is pending. A failure is shown as a toast. */
  onClick?: () => unknown;
}

export function Button({ icon, label, isBusy, onClick, className = '', children, ...rest }: ButtonProps): ReactNode {
  const [isRunning, setIsRunning] = useState(false);
  const Icon = isBusy || isRunning ? LoaderCircle : icon;
  const run = async (): Promise<void> => {
    if (isRunning) return;
    await reportFailure(() => {
      const work = onClick?.();
      if (work instanceof Promise) setIsRunning(true);
      return work;
    });
    setIsRunning(false);
  };
  return (
    <button
      type="button"
      className={`button ${children ? '' : 'quiet square'} ${className}`}
      aria-label={label}
      title={label}
      onClick={run}
      {...rest}
    >
      {Icon && <Icon className={Icon === LoaderCircle ? 'spinner' : undefined} />}
      {children}
    </button>
  );
}

interface SegmentedControlProps<Value> {
  label: string;
  options: [value: Value, text: string][];
  value: unknown;
  onChange(value: Value): void;
}

export function SegmentedControl<Value>({ label, options, value, onChange }: SegmentedControlProps<Value>): ReactNode {
  return (
    <fieldset className="segmented-control" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={String(option)} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}
