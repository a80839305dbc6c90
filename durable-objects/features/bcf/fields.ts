import { sameJson } from '../../../core/json.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import { TOPIC_FIELDS, type TopicField, type TopicFields } from '../../../formats/bcf/topic.ts';
import { PLACEHOLDER_TYPE, statusFrom, timeFrom } from '../../../formats/bcf/values.ts';

export type FieldValue = TopicFields[TopicField];

/** What is left of a value once it has been through a BCF tool. */
function essence(field: TopicField, value: FieldValue): unknown {
  if (Array.isArray(value)) return value.map((label) => label.trim()).sort();
  const text =
    value
      ?.replace(/\r\n?/g, '\n')
      .replace(/[^\P{Cc}\n\t]|[\ufffd-\uffff]/gu, '')
      .trim() ?? '';
  if (field === 'status') return statusFrom(text);
  return field === 'due' ? timeFrom(text) : text;
}

export const sameText = (a: string, b: string): boolean => essence('description', a) === essence('description', b);

/** Whether a file that was exported when the issue had `held` would now say `given`, if nobody had changed it. */
export const standsFor = (field: TopicField, given: FieldValue, held: FieldValue): boolean =>
  sameJson(essence(field, given), essence(field, held)) ||
  // An export to 3.0 gives an issue without a type a stand-in.
  (field === 'type' && held === null && given === PLACEHOLDER_TYPE);

export const issueFieldsFrom = (fields: Partial<TopicFields>): Partial<TopicFields> =>
  fields.status === undefined ? fields : { ...fields, status: statusFrom(fields.status) };

/** The fields that say something else than the issue does, in the issue's terms. */
export function differingFields(issue: IssueRecord, fields: Partial<TopicFields>): Partial<TopicFields> {
  const differing = TOPIC_FIELDS.filter((field) => {
    const value = fields[field];
    return value !== undefined && !sameJson(essence(field, value), essence(field, issue[field]));
  });
  return issueFieldsFrom(Object.fromEntries(differing.map((field) => [field, fields[field]])));
}
