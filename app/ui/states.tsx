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

interface EmptyStateProps {
  icon?: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps): ReactNode {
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

export function LoadError({ error, action }: { error: unknown; action?: ReactNode }): ReactNode {
  if (isOffline(error))
    return (
      <EmptyState icon={CloudOff} title="Not available offline" action={action}>
        This device has no copy of it. It will load when the connection returns.
      </EmptyState>
    );
  return (
    <EmptyState icon={CircleAlert} title="This could not be loaded" action={action}>
      {errorMessage(error)}
    </EmptyState>
  );
}

interface QueryResultProps<Value> {
  query: UseQueryResult<Value>;
  children(data: Value): ReactNode;
}

/** Renders a query's data, or else that it is loading or why it has failed. */
export function QueryResult<Value>({ query, children }: QueryResultProps<Value>): ReactNode {
  if (query.data !== undefined) return children(query.data);
  if (!query.failureReason) return <Loading />;
  const retry = (
    <button type="button" className="button" onClick={() => query.refetch()}>
      Try again
    </button>
  );
  return <LoadError error={query.failureReason} action={retry} />;
}

/** Shows counts side by side. A count of zero keeps the plain colour. */
export function Stats({ of }: { of: [label: string, count: number, tone?: Tone][] }): ReactNode {
  return (
    <dl className="stats">
      {of.map(([label, count, tone]) => (
        <div key={label} data-tone={count ? tone : undefined}>
          <dt>{label}</dt>
          <dd>{count.toLocaleString('en')}</dd>
        </div>
      ))}
    </dl>
  );
}
