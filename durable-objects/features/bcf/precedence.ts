// Which of an issue's fields a file may change. BCF dates a topic only as a whole, and a tool writes back every
// field that it once read, so a recent file may still hold a stale value.
import type { IssueEvent } from '../../../core/schemas/issues.ts';
import type { TopicField } from '../../../formats/bcf/topic.ts';
import { type FieldValue, standsFor } from './fields.ts';
import type { TopicState } from './states.ts';

interface Circumstances {
  history: IssueEvent[];
  state: Pick<TopicState, 'fileDate' | 'importedAt'>;
  /** The topic's ModifiedDate. */
  fileDate: string;
  /** When this project exported the topic that the file was made from, if that is known. */
  exportedAt?: string;
  lastExportAt: string;
}

/** For a value that differs from the one that the issue has. */
export function judge(field: TopicField, value: FieldValue, given: Circumstances): 'take' | 'keep' {
  const { history, state, fileDate, exportedAt, lastExportAt } = given;
  const changes = history.flatMap(({ kind, at, changes }, position) => {
    const change = kind === 'updated' ? changes[field] : undefined;
    return change ? [{ at, position, from: change.from as FieldValue }] : [];
  });
  if (exportedAt) {
    const firstSince = changes.find(({ at }) => at >= exportedAt);
    if (!firstSince) return 'take';
    if (standsFor(field, value, firstSince.from)) return 'keep';
  }
  const wasHeld = changes.some(({ from }) => standsFor(field, value, from));
  const known = state.fileDate ?? history[0]?.at ?? '';
  if (fileDate < known || (fileDate === known && wasHeld)) return 'keep';
  const last = changes.at(-1);
  if (!last || last.position < (state.importedAt?.[field] ?? 0)) return 'take';
  // Going back to an earlier value is deliberate only if the file can have seen the present one.
  return fileDate <= last.at || (wasHeld && last.at >= lastExportAt) ? 'keep' : 'take';
}
