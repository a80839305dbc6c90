import { guidFrom, statusFrom, timeFrom } from '../../../../../formats/bcf/values.ts';
import type { ODataFields } from '../../../../../formats/odata/query.ts';

const parseText = (written: string): string => written;
const parseInteger = (written: string): number | undefined => (/^-?\d+$/.test(written) ? Number(written) : undefined);
/** The plus sign of an offset may have arrived as a space. */
const parseTime = (written: string): string | undefined => timeFrom(written.replace(/(T[\d:.]+) (?=\d)/, '$1+'));

export const TOPIC_QUERY: ODataFields = {
  guid: guidFrom,
  server_assigned_id: parseInteger,
  index: parseInteger,
  title: parseText,
  description: parseText,
  topic_status: statusFrom,
  topic_type: parseText,
  priority: parseText,
  stage: parseText,
  labels: parseText,
  assigned_to: parseText,
  creation_author: parseText,
  modified_author: parseText,
  creation_date: parseTime,
  modified_date: parseTime,
  due_date: parseTime,
};

export const COMMENT_QUERY: ODataFields = { author: parseText, date: parseTime };
