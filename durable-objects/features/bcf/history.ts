import type { IssueEvent } from '../../../core/schemas/issues.ts';
import { TOPIC_FIELDS, type Topic, type TopicField, type TopicFields } from '../../../formats/bcf/topic.ts';
import { equalAfterRoundTrip, sameText, type TopicFieldValue } from './fields.ts';
import type { ImportedChange, TopicState } from './states.ts';

export interface FieldChange {
  at: string;
  /** The change replaced the value that the file has. */
  replacedFileValue: boolean;
  /** A change of the labels replaced these. */
  labelsBefore?: string[];
  /** This file made the change, unless it was made here. */
  file?: ImportedChange;
}

/** Holds what an issue's history says about a topic that is imported. */
export interface HistorySummary {
  changes: Record<TopicField, FieldChange[]>;
  /** The topic holds a comment or a text that was written here at this point, so it was exported no earlier. */
  latestKnown?: { at: string; version: number };
  hadPin: boolean;
  hadObjects: boolean;
  deletedComments: Set<string | undefined>;
  /** These comments once had the text that the topic has for them. */
  staleComments: Set<string>;
}

/** Nobody writes the same words by chance, as they may pick the same status. */
const FREE_TEXT_FIELDS: TopicField[] = ['title', 'description'];

/** Reads a history from its start. A history may not fit in memory, so no text of it is kept. */
export function summarizeHistory(
  events: Iterable<IssueEvent>,
  topic: Pick<Topic, 'fields' | 'comments'>,
  state: Pick<TopicState, 'importedChanges' | 'importedAt' | 'fileDate'>,
): HistorySummary {
  const summary: HistorySummary = {
    changes: Object.fromEntries(TOPIC_FIELDS.map((field) => [field, []])) as unknown as HistorySummary['changes'],
    hadPin: false,
    hadObjects: false,
    deletedComments: new Set(),
    staleComments: new Set(),
  };
  const commentTexts = new Map(topic.comments.map(({ id, text }) => [id, text]));
  let [length, version] = [0, 0];

  function readChange(field: TopicField, event: IssueEvent): void {
    const [change, value, earlier] = [event.changes[field], topic.fields[field], summary.changes[field]];
    if (!change || value === undefined) return;
    const file =
      (event.version ? state.importedChanges?.[event.version] : undefined) ??
      (state.importedAt?.[field] === length ? { date: state.fileDate ?? '' } : undefined);
    earlier.push({
      at: event.at,
      replacedFileValue: equalAfterRoundTrip(field, value, change.from as TopicFieldValue),
      labelsBefore: field === 'labels' ? (change.from as string[]) : undefined,
      file,
    });
    // An entry without a version may stem from an import that left no record.
    const isTextFromHere = FREE_TEXT_FIELDS.includes(field) && value && event.version && !file;
    const isNew = !earlier.some(({ replacedFileValue }) => replacedFileValue);
    if (isTextFromHere && isNew && equalAfterRoundTrip(field, value, change.to as TopicFieldValue))
      summary.latestKnown = { at: event.at, version };
  }

  for (const event of events) {
    const { kind, at, changes, comment = '', external } = event;
    length++;
    version = event.version ?? version;
    summary.hadPin ||= Boolean(changes.pin);
    summary.hadObjects ||= Boolean(changes.objects);
    const text = commentTexts.get(comment);
    if (kind === 'updated') for (const field of TOPIC_FIELDS) readChange(field, event);
    else if (kind === 'comment-deleted') summary.deletedComments.add(comment);
    else if (text === undefined) continue;
    else if (kind === 'comment-changed' && sameText(text, changes.text?.from as string))
      summary.staleComments.add(comment);
    // An entry of an earlier release has no `external`, but it has no version to go by either.
    else if (kind === 'commented' && !external && version) summary.latestKnown = { at, version };
  }
  return summary;
}

/** Lists the fields that a user sends back as they were at a time, and that someone else has changed last since. */
export function staleFields(
  newestFirst: Iterable<IssueEvent>,
  fields: Partial<TopicFields>,
  readAt: string,
  user: string,
): TopicField[] {
  const changed = new Map<TopicField, { isOwn: boolean; isAsRead: boolean }>();
  for (const { kind, at, by, external, changes } of newestFirst) {
    if (kind !== 'updated') continue;
    if (at <= readAt) break;
    for (const field of TOPIC_FIELDS) {
      const [change, value] = [changes[field], fields[field]];
      if (!change || value === undefined) continue;
      const isOwn = changed.get(field)?.isOwn ?? (by === user && !external);
      changed.set(field, { isOwn, isAsRead: equalAfterRoundTrip(field, value, change.from as TopicFieldValue) });
    }
  }
  return [...changed].flatMap(([field, { isOwn, isAsRead }]) => (isAsRead && !isOwn ? field : []));
}
