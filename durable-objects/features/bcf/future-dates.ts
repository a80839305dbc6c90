// A tool's clock or time zone may be wrong. A date in the future would win against everything until it has passed.
import { quote } from '../../../core/problem.ts';
import type { BcfWarning } from '../../../core/schemas/bcf.ts';
import { DAY, iso, MINUTE } from '../../../core/time.ts';
import type { Topic } from '../../../formats/bcf/topic.ts';

/** A clock that is this far ahead is still trusted. */
const MAX_CLOCK_DRIFT_MS = 5 * MINUTE;

export const isInFuture = (time: string, now: string): boolean =>
  Date.parse(time) > Date.parse(now) + MAX_CLOCK_DRIFT_MS;

/** Drops a stored time that has not come yet. Earlier releases stored a file's dates as they were written. */
export const ifPast = (time: string | undefined, now: string): string | undefined =>
  time && time <= now ? time : undefined;

/** Later files are compared with this date in place of one in the future, so that no time zone shuts them out. */
export const dateOfMisdatedFile = (now: string): string => iso(Date.parse(now) - DAY);

/** Replaces a topic's dates in the future with the time of the import. */
export function withoutFutureDates<Dated extends Topic>(
  topic: Dated,
  now: string,
): { topic: Dated; warnings: BcfWarning[] } {
  const future = [topic, ...topic.comments]
    .flatMap(({ createdAt, updatedAt }) => [createdAt, updatedAt])
    .find((time) => time && isInFuture(time, now));
  const limited = <Record extends { createdAt: string; updatedAt?: string }>(record: Record): Record => ({
    ...record,
    createdAt: ifPast(record.createdAt, now) ?? now,
    updatedAt: record.updatedAt && (ifPast(record.updatedAt, now) ?? now),
  });
  const detail = `Dates in the future, such as ${quote(future)}, were replaced by the time of the import.`;
  return {
    topic: { ...limited(topic), comments: topic.comments.map(limited) },
    warnings: future ? [{ code: 'future-date', detail }] : [],
  };
}
