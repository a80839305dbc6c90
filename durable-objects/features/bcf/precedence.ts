// BCF dates a topic only as a whole, and a tool writes back every field that it once read, so a recent file may still
// hold a stale value. An import therefore judges each field by what the file's author can have seen.
import { fingerprint } from '../../../core/fingerprint.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import { SECOND } from '../../../core/time.ts';
import { TOPIC_FIELDS, type Topic, type TopicField, type TopicFields } from '../../../formats/bcf/topic.ts';
import { MAX_LABELS } from '../../../formats/bcf/values.ts';
import { differingFields, equalAfterRoundTrip, fieldFingerprint, type TopicFieldValue } from './fields.ts';
import type { FieldChange, HistorySummary } from './history.ts';
import { type ImportedChange, remember, type TopicState } from './states.ts';

/** Describes the file that a topic comes from. */
export interface TopicSource {
  /** This is the topic's ModifiedDate, or the time of the import if that is earlier. */
  date: string;
  /** The ModifiedDate lies in the future, so it tells nothing. */
  isMisdated: boolean;
  /** This is the topic's ModifiedAuthor. */
  author?: string;
  /** The topic says that this project exported it at this time. */
  exportedAt?: string;
  /** This is equal for topics whose fields, extras and written dates are. */
  fingerprint: string;
}

export interface FieldMergeInput {
  issue: IssueRecord;
  topic: Pick<Topic, 'fields' | 'comments'>;
  source: TopicSource;
  state: TopicState;
  history: HistorySummary;
  /** Any export up to this time may have had the issue, though `state.exports` does not list it. */
  unlistedExportsUntil: string;
}

export interface FieldMergeResult {
  /** The issue takes these values. */
  taken: Partial<TopicFields>;
  /** These fields keep their values, although the file has others. */
  kept: TopicField[];
  /** These taken fields lose a change that the file's author may not have seen. */
  overridden: TopicField[];
}

/** With the last two, both sides have changed the field. */
type Verdict = 'take' | 'keep' | 'file-is-later' | 'issue-is-later';

export const sourceFingerprint = ({
  updatedAt,
  fields,
  extras,
}: Pick<Topic, 'updatedAt' | 'fields' | 'extras'>): string => fingerprint([updatedAt, fields, extras]);

/** Lists the fields in which a topic differs from its issue by more than a round trip explains. */
export const changedFields = (issue: IssueRecord, fields: Partial<TopicFields>): [TopicField, TopicFieldValue][] =>
  (Object.entries(differingFields(issue, fields)) as [TopicField, TopicFieldValue][]).filter(
    ([field, value]) => !equalAfterRoundTrip(field, value, issue[field]),
  );

/** Returns the time of the earliest export that the file can stem from, or empty text if it needs none. */
function earliestExport({ issue, source, state, history, unlistedExportsUntil }: FieldMergeInput): string {
  if (source.exportedAt) return source.exportedAt;
  const known = history.latestKnown ?? (issue.external ? undefined : { at: issue.createdAt, version: 0 });
  const listed = known && state.exports?.find(({ version }) => version >= known.version)?.at;
  return (known && known.at <= unlistedExportsUntil ? known.at : listed) ?? '';
}

/** Tells whether the issue was exported, or read through the BCF API, between two times. */
const wasExported = ({ state, unlistedExportsUntil }: FieldMergeInput, from: string, to?: string): boolean =>
  (unlistedExportsUntil !== '' && from <= unlistedExportsUntil) ||
  (state.exports ?? []).some(({ at }) => at >= from && (!to || at <= to));

/** Tells whether the file is by this author. A name that an export had proves nothing, as many tools leave it there. */
const isBy = (author: string | undefined, { source, state, unlistedExportsUntil }: FieldMergeInput): boolean =>
  author !== undefined &&
  author === source.author &&
  !unlistedExportsUntil &&
  !state.exports?.some((exported) => exported.author === author);

/** Tells whether the file is a later state of one that was imported before, and not a colleague's copy. */
function continues(earlier: ImportedChange | undefined, input: FieldMergeInput): boolean {
  const { topic, source } = input;
  if (!earlier) return false;
  if (topic.comments.some(({ id }) => id === earlier.comment)) return true;
  // The same person may open one export twice.
  if (source.exportedAt) return false;
  return isBy(earlier.author, input) || (!source.isMisdated && !wasExported(input, ''));
}

/** Tells whether a file that names no export is an earlier state of one that was imported before. */
function isSuperseded(input: FieldMergeInput): boolean {
  const { issue, source, state } = input;
  return (
    !source.exportedAt && source.date < (state.fileDate ?? '') && (issue.external || isBy(state.fileAuthor, input))
  );
}

/** Tells whether another tool can have the value that a change replaced. */
function replacedValueWasShared(changes: FieldChange[], index: number, input: FieldMergeInput): boolean {
  const previous = changes[index - 1];
  const cameByFile = previous ? previous.file !== undefined : input.issue.external;
  return cameByFile || wasExported(input, previous?.at ?? '', changes[index]?.at);
}

function verdictOf(field: TopicField, value: TopicFieldValue, seenUntil: string, input: FieldMergeInput): Verdict {
  const { issue, source, state, history } = input;
  if (state.importedFiles?.includes(source.fingerprint) || isSuperseded(input)) return 'keep';
  const changes = history.changes[field];
  const last = changes.at(-1);
  if (!last) return source.exportedAt || issue.external || !isBefore(source.date, issue.createdAt) ? 'take' : 'keep';

  const changedAt = last.file?.date ?? last.at;
  const isEarlierValue = changes.some(({ replacedFileValue }) => replacedFileValue);
  if (last.at < seenUntil)
    return isBefore(source.date, changedAt) && (isEarlierValue || !source.exportedAt) ? 'keep' : 'take';

  const isLater = last.file
    ? source.date > changedAt || (source.date === changedAt && !isEarlierValue)
    : source.date > changedAt && !source.isMisdated;
  if (continues(last.file, input)) return isLater ? 'take' : 'keep';
  // A value that the file's author can have been given is no change of theirs, whatever the file's date.
  const mayBeStale = changes.some(
    ({ at, replacedFileValue }, index) =>
      replacedFileValue &&
      at >= seenUntil &&
      (replacedValueWasShared(changes, index, input) || !wasExported(input, last.at)),
  );
  if (mayBeStale || state.fileValues?.includes(fieldFingerprint(field, value))) return 'keep';
  return isLater ? 'file-is-later' : 'issue-is-later';
}

/** Many tools write times in whole seconds. */
const isBefore = (date: string, time: string): boolean => Date.parse(date) + SECOND <= Date.parse(time);

/** Applies what the file has added and removed since the first of these changes to the issue's labels. */
function mergedLabels(current: string[], incoming: string[], unseen: FieldChange[]): string[] {
  const earlier = unseen.map(({ labelsBefore = [] }) => labelsBefore.map((label) => label.trim()));
  const isRemoved = (label: string): boolean =>
    !incoming.includes(label) && earlier.every((labels) => labels.includes(label));
  const isAdded = (label: string): boolean => ![...earlier, current].some((labels) => labels.includes(label));
  return [...current.filter((label) => !isRemoved(label.trim())), ...incoming.filter(isAdded)];
}

/** Decides which of a topic's values its issue takes. */
export function mergeFields(input: FieldMergeInput): FieldMergeResult {
  const { issue, topic, source, history } = input;
  const seenUntil = earliestExport(input);
  const result: FieldMergeResult = { taken: {}, kept: [], overridden: [] };
  for (const [field, value] of changedFields(issue, topic.fields)) {
    const verdict = verdictOf(field, value, seenUntil, input);
    const canMerge = verdict === 'file-is-later' || (verdict === 'issue-is-later' && source.exportedAt);
    if (Array.isArray(value) && canMerge) {
      const unseen = history.changes.labels.filter(({ at }) => at >= seenUntil);
      const labels = mergedLabels(issue.labels, value, unseen);
      if (labels.length > MAX_LABELS || equalAfterRoundTrip(field, labels, issue.labels)) result.kept.push(field);
      else result.taken.labels = labels;
    } else if (verdict === 'take' || verdict === 'file-is-later') {
      Object.assign(result.taken, { [field]: value });
      if (verdict !== 'take') result.overridden.push(field);
    } else result.kept.push(field);
  }
  return result;
}

/** Returns what to store once a topic's fields are merged, so that the same values never count as new again. */
export const fileMemory = (
  state: TopicState,
  { fields }: Pick<Topic, 'fields'>,
  source: TopicSource,
): Pick<TopicState, 'importedFiles' | 'fileValues'> => ({
  importedFiles: remember(state.importedFiles, [source.fingerprint]),
  fileValues: remember(
    state.fileValues,
    TOPIC_FIELDS.flatMap((field) => (fields[field] === undefined ? [] : fieldFingerprint(field, fields[field]))),
  ),
});
