// BCF dates a topic only as a whole, and a tool writes back every field that it once read, so a recent file may still
// hold a stale value. An import therefore decides field by field.
import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { TopicField } from '../../../formats/bcf/topic.ts';
import { equalAfterRoundTrip, type TopicFieldValue } from './fields.ts';
import type { TopicState } from './states.ts';

/** Tells when an issue was changed, imported and exported, and when the file was written. */
interface TopicTimeline {
  history: IssueEvent[];
  state: Pick<TopicState, 'fileDate' | 'importedAt'>;
  /** This is the topic's ModifiedDate in the file. */
  fileDate: string;
  /** This project exported the topic that the file was made from at this time, if that is known. */
  exportedAt?: string;
  lastExportAt: string;
}

/** Tells whether a file's value replaces the different value that the issue has. */
export function fileValueWins(field: TopicField, value: TopicFieldValue, timeline: TopicTimeline): boolean {
  const { history, state, fileDate, exportedAt, lastExportAt } = timeline;
  const changes = history.flatMap(({ kind, at, changes }, position) => {
    const change = kind === 'updated' ? changes[field] : undefined;
    return change ? [{ at, position, from: change.from as TopicFieldValue }] : [];
  });
  if (exportedAt) {
    const firstSinceExport = changes.find(({ at }) => at >= exportedAt);
    if (!firstSinceExport) return true;
    if (equalAfterRoundTrip(field, value, firstSinceExport.from)) return false;
  }
  const isEarlierValue = changes.some(({ from }) => equalAfterRoundTrip(field, value, from));
  const previousFileDate = state.fileDate ?? history[0]?.at ?? '';
  if (fileDate < previousFileDate || (fileDate === previousFileDate && isEarlierValue)) return false;
  const last = changes.at(-1);
  if (!last || last.position < (state.importedAt?.[field] ?? 0)) return true;
  if (fileDate <= last.at) return false;
  // Going back to an earlier value is deliberate only if the file can have seen the present one.
  return !isEarlierValue || last.at < lastExportAt;
}
