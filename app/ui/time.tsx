import { type ReactNode, useEffect, useReducer } from 'react';

const MINUTE_MS = 60_000;
const relative = new Intl.RelativeTimeFormat('en', { style: 'short' });

export const formatDate = (date: Date): string =>
  date.toLocaleDateString('en-GB', { day: 'numeric', month: 'short', year: 'numeric' });

function formatRelative(date: Date, isDue: boolean): string {
  const minutes = Math.trunc((date.getTime() - Date.now()) / MINUTE_MS);
  if (Math.abs(minutes) < 1) return isDue ? 'in a moment' : 'just now';
  if (Math.abs(minutes) < 60) return relative.format(minutes, 'minute');
  return Math.abs(minutes) < 24 * 60 ? relative.format(Math.trunc(minutes / 60), 'hour') : formatDate(date);
}

/** Shows how long ago a recent time was, or else its date. `isDue` says that the time is still to come. */
export function Time({ at, isDue = false }: { at: string; isDue?: boolean }): ReactNode {
  const [, renderAgain] = useReducer((count: number) => count + 1, 0);
  useEffect(() => {
    const timer = setInterval(renderAgain, MINUTE_MS);
    return () => clearInterval(timer);
  }, []);
  const date = new Date(at);
  return (
    <time dateTime={at} title={date.toLocaleString()}>
      {formatRelative(date, isDue)}
    </time>
  );
}
