import { getOwn } from '../../core/dictionary.ts';
import { quote } from '../../core/problem.ts';
import { badQuery, type ODataFilter, type ODataLiteral, parseFilter } from './filter.ts';

/** Maps each field of a list to a function that turns a literal into one of its values, or else into undefined. */
export type ODataFields = Record<string, (written: string) => ODataLiteral | undefined>;

export interface ODataQuery {
  filter?: ODataFilter;
  order: { field: string; descending: boolean }[];
  skip: number;
  top?: number;
}

function requireField(fields: ODataFields, option: string, name: string): ODataFields[string] {
  const field = getOwn(fields, name);
  if (!field) throw badQuery(`${option} cannot use ${quote(name)}. It can use ${Object.keys(fields).join(', ')}.`);
  return field;
}

function parseCount(option: string, text: string | undefined): number | undefined {
  if (text && !/^\d{1,15}$/.test(text)) throw badQuery(`${option} must be a whole number, not ${quote(text)}.`);
  return text ? Number(text) : undefined;
}

function parseOrder(text: string, fields: ODataFields): ODataQuery['order'] {
  return text.split(',').map((part) => {
    const [, field, direction] = /^(\S+)(?:\s+(asc|desc))?$/i.exec(part.trim()) ?? [];
    if (!field) throw badQuery(`$orderby takes a field and asc or desc, not ${quote(part)}.`);
    requireField(fields, '$orderby', field);
    return { field, descending: direction?.toLowerCase() === 'desc' };
  });
}

/** Reads `$filter`, `$orderby`, `$top` and `$skip`. Throws a problem that names what is wrong. */
export function parseQuery(parameters: Record<string, string>, fields: ODataFields): ODataQuery {
  const [filter, order, top, skip] = ['$filter', '$orderby', '$top', '$skip'].map((name) => parameters[name]?.trim());
  function convertLiteral(name: string, literal: ODataLiteral): ODataLiteral {
    const field = requireField(fields, '$filter', name);
    const value = literal === null ? null : field(String(literal));
    if (value === undefined) throw badQuery(`$filter cannot compare ${name} with ${quote(literal)}.`);
    return value;
  }
  return {
    filter: filter ? parseFilter(filter, convertLiteral) : undefined,
    order: order ? parseOrder(order, fields) : [],
    skip: parseCount('$skip', skip) ?? 0,
    top: parseCount('$top', top),
  };
}
