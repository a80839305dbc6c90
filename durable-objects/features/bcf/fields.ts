import { fingerprint } from '../../../core/fingerprint.ts';
import { sameJson } from '../../../core/json.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import { TOPIC_FIELDS, type TopicField, type TopicFields } from '../../../formats/bcf/topic.ts';
import { PLACEHOLDER_TYPE, statusFrom, timeFrom } from '../../../formats/bcf/values.ts';

export type TopicFieldValue = TopicFields[TopicField];

/** Removes the differences that a BCF tool may introduce, such as line endings, outer spaces and the order of labels. */
function normalizeField(field: TopicField, value: TopicFieldValue): unknown {
  if (Array.isArray(value)) return value.map((label) => label.trim()).sort();
  const text =
    value
      ?.replace(/\r\n?/g, '\n')
      .replace(/[^\P{Cc}\n\t]|[\ufffd-\uffff]/gu, '')
      .trim() ?? '';
  if (field === 'status') return statusFrom(text);
  return field === 'due' ? timeFrom(text) : text;
}

const sameValue = (field: TopicField, a: TopicFieldValue, b: TopicFieldValue): boolean =>
  sameJson(normalizeField(field, a), normalizeField(field, b));

export const fieldFingerprint = (field: TopicField, value: TopicFieldValue): string =>
  fingerprint([field, normalizeField(field, value)]);

export const sameText = (a: string, b: string): boolean => sameValue('description', a, b);

/** Tells whether a file that was exported with `exported` could come back with `imported` if nobody changed it. */
export const equalAfterRoundTrip = (field: TopicField, imported: TopicFieldValue, exported: TopicFieldValue): boolean =>
  sameValue(field, imported, exported) ||
  // An export to 3.0 gives a placeholder to an issue without a type.
  (field === 'type' && exported === null && imported === PLACEHOLDER_TYPE);

export const topicFieldsOf = (issue: IssueRecord): TopicFields =>
  Object.fromEntries(TOPIC_FIELDS.map((field) => [field, issue[field]])) as TopicFields;

/** Gives a default status the spelling that issues use, such as `open` for `OPEN`. */
export const issueFieldsFrom = (fields: Partial<TopicFields>): Partial<TopicFields> =>
  fields.status === undefined ? fields : { ...fields, status: statusFrom(fields.status) };

/** Returns the fields whose values differ from the issue's, in the spelling that issues use. */
export function differingFields(issue: IssueRecord, fields: Partial<TopicFields>): Partial<TopicFields> {
  const differing = TOPIC_FIELDS.filter((field) => {
    const value = fields[field];
    return value !== undefined && !sameValue(field, value, issue[field]);
  });
  return issueFieldsFrom(Object.fromEntries(differing.map((field) => [field, fields[field]])));
}
