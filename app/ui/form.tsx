import { Search } from 'lucide-react';
import { type ComponentProps, type ReactNode, type SubmitEvent, useId, useState } from 'react';
import { errorMessage } from '../queries/errors.ts';
import { Button } from './button.tsx';
import { Notice } from './states.tsx';

interface FormProps {
  action: string;
  isDangerous?: boolean;
  /** `text` gives a field's trimmed content. A failure is shown in the form, which keeps what was typed. */
  onSubmit(text: (name: string) => string, data: FormData): unknown;
  onCancel?(): void;
  children?: ReactNode;
}

export function Form({ action, isDangerous, onSubmit, onCancel, children }: FormProps): ReactNode {
  const [{ isBusy, error }, setState] = useState<{ isBusy?: boolean; error?: unknown }>({});
  const submit = async (event: SubmitEvent<HTMLFormElement>): Promise<void> => {
    event.preventDefault();
    event.stopPropagation();
    if (isBusy) return;
    const data = new FormData(event.currentTarget);
    setState({ isBusy: true });
    try {
      await onSubmit((name) => String(data.get(name) ?? '').trim(), data);
      setState({});
    } catch (error) {
      setState({ error });
    }
  };
  return (
    <form className="stack" onSubmit={submit}>
      {children}
      {error !== undefined && <Notice tone="danger">{errorMessage(error)}</Notice>}
      <div className="row end">
        {onCancel && <Button onClick={onCancel}>Cancel</Button>}
        <Button type="submit" className={isDangerous ? 'danger' : 'primary'} isBusy={isBusy}>
          {action}
        </Button>
      </div>
    </form>
  );
}

interface LabelProps {
  label: string;
  hint?: ReactNode;
}

type RenderControl = (props: { id: string; 'aria-describedby'?: string }) => ReactNode;

function LabelledControl({ label, hint, children }: LabelProps & { children: RenderControl }): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}hint` : undefined })}
      {hint && (
        <p id={`${id}hint`} className="hint">
          {hint}
        </p>
      )}
    </div>
  );
}

export function Field({ label, hint, ...input }: LabelProps & ComponentProps<'input'>): ReactNode {
  return (
    <LabelledControl {...{ label, hint }}>{(ids) => <input autoComplete="off" {...ids} {...input} />}</LabelledControl>
  );
}

export function TextAreaField({ label, hint, ...area }: LabelProps & ComponentProps<'textarea'>): ReactNode {
  return <LabelledControl {...{ label, hint }}>{(ids) => <textarea {...ids} {...area} />}</LabelledControl>;
}

export type Choices = [value: string, text: string][];

export function Select({ options, ...select }: { options: Choices } & ComponentProps<'select'>): ReactNode {
  return (
    <select {...select}>
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function SelectField({ label, hint, ...select }: LabelProps & ComponentProps<typeof Select>): ReactNode {
  return <LabelledControl {...{ label, hint }}>{(ids) => <Select {...ids} {...select} />}</LabelledControl>;
}

export function Checkbox({ children, ...input }: ComponentProps<'input'>): ReactNode {
  return (
    <label className="checkbox">
      <input type="checkbox" {...input} />
      <span>{children}</span>
    </label>
  );
}

interface SearchProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  label: string;
  onChange(text: string): void;
}

export function SearchField({ label, onChange, ...input }: SearchProps): ReactNode {
  return (
    <span className="search">
      <Search />
      <input
        type="search"
        aria-label={label}
        placeholder={label}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
    </span>
  );
}
