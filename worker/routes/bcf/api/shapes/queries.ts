import { guidFrom, statusFrom, timeFrom } from '../../../../../formats/bcf/values.ts';
import type { ODataFields } from '../../../../../formats/odata/query.ts';

const text = (written: string): string => written;
const number = (written: string): number | undefined => (/^-?\d+$/.test(written) ? Number(written) : undefined);
/** The plus sign of an offset may have arrived as a space. */
const time = (written: string): string | undefined => timeFrom(written.replace(/(T[\d:.]+) (?=\d)/, '$1+'));

export const TOPIC_QUERY: ODataFields = {
  guid: guidFrom,
  server_assigned_id: number,
  index: number,
  title: text,
  description: text,
  topic_status: statusFrom,
  topic_type: text,
  priority: text,
  stage: text,
  labels: text,
  assigned_to: text,
  creation_author: text,
  modified_author: text,
  creation_date: time,
  modified_date: time,
  due_date: time,
};

export const COMMENT_QUERY: ODataFields = { author: text, date: time };
