import type { UseQueryResult } from '@tanstack/react-query';
import { CircleAlert, CloudOff, LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { errorMessage, isOffline } from '../queries/errors.ts';

export type Tone = 'neutral' | 'accent' | 'issue' | 'good' | 'warning' | 'danger';

export function Badge({
  tone = 'neutral',
  title,
  children,
}: {
  tone?: Tone;
  title?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span className="badge" data-tone={tone} title={title}>
      {children}
    </span>
  );
}

export function Notice({ tone, action, children }: { tone: Tone; action?: ReactNode; children: ReactNode }): ReactNode {
  return (
    <div className="notice" data-tone={tone} role={tone === 'danger' ? 'alert' : undefined}>
      <div className="grow">{children}</div>
      {action}
    </div>
  );
}

interface EmptyProps {
  icon?: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function Empty({ icon: Icon, title, action, children }: EmptyProps): ReactNode {
  return (
    <div className="empty">
      {Icon && <Icon />}
      <strong>{title}</strong>
      {children && <p>{children}</p>}
      {action}
    </div>
  );
}

export function Loading({ label = 'Loading' }: { label?: string }): ReactNode {
  return (
    <div className="empty" aria-busy>
      <LoaderCircle className="spinner" />
      {label}…
    </div>
  );
}

export function Failure({ error, action }: { error: unknown; action?: ReactNode }): ReactNode {
  if (isOffline(error))
    return (
      <Empty icon={CloudOff} title="Not available offline" action={action}>
        This device has no copy of it. It will load when the connection returns.
      </Empty>
    );
  return (
    <Empty icon={CircleAlert} title="This could not be loaded" action={action}>
      {errorMessage(error)}
    </Empty>
  );
}

interface LoadedProps<Value> {
  query: UseQueryResult<Value>;
  children(data: Value): ReactNode;
}

/** Renders a query's data, or else that it is loading or why it has failed. */
export function Loaded<Value>({ query, children }: LoadedProps<Value>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.failureReason) return <Loading />;
  const retry = (
    <button type="button" className="button" onClick={() => query.refetch()}>
      Try again
    </button>
  );
  return <Failure error={query.failureReason} action={retry} />;
}

/** Counts side by side. A count of nought keeps the plain colour. */
export function Figures({ of }: { of: [label: string, count: number, tone?: Tone][] }): ReactNode {
  return (
    <dl className="figures">
      {of.map(([label, count, tone]) => (
        <div key={label} data-tone={count ? tone : undefined}>
          <dt>{label}</dt>
          <dd>{count.toLocaleString('en')}</dd>
        </div>
      ))}
    </dl>
  );
}
