import type { ODataFilter, ODataLiteral, ODataOperator } from './filter.ts';
import type { ODataQuery } from './query.ts';

export type ODataRow = Record<string, ODataLiteral | ODataLiteral[]>;

/** Null comes before every value. */
function compare(a: ODataLiteral, b: ODataLiteral): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? -1 : 1;
  return a < b ? -1 : 1;
}

const TESTS: Record<Exclude<ODataOperator, 'eq' | 'ne'>, (value: ODataLiteral, wanted: ODataLiteral) => boolean> = {
  gt: (value, wanted) => compare(value, wanted) > 0,
  ge: (value, wanted) => compare(value, wanted) >= 0,
  lt: (value, wanted) => compare(value, wanted) < 0,
  le: (value, wanted) => compare(value, wanted) <= 0,
  contains: (value, wanted) => String(value).includes(String(wanted)),
  startswith: (value, wanted) => String(value).startsWith(String(wanted)),
  endswith: (value, wanted) => String(value).endsWith(String(wanted)),
};

function passes(value: ODataLiteral | ODataLiteral[], operator: ODataOperator, wanted: ODataLiteral): boolean {
  if (operator === 'ne') return !passes(value, 'eq', wanted);
  // BCF 2.1 asks for a whole label with contains().
  if (Array.isArray(value))
    return value.some((item) => passes(item, operator === 'contains' ? 'eq' : operator, wanted));
  if (operator === 'eq') return value === wanted;
  return value !== null && wanted !== null && TESTS[operator](value, wanted);
}

function matches(filter: ODataFilter, row: ODataRow): boolean {
  switch (filter.kind) {
    case 'and':
      return filter.parts.every((part) => matches(part, row));
    case 'or':
      return filter.parts.some((part) => matches(part, row));
    case 'not':
      return !matches(filter.part, row);
    case 'any': {
      const { field, test } = filter;
      return [row[field] ?? []].flat().some((item) => !test || matches(test, { ...row, [field]: item }));
    }
    case 'test':
      return passes(row[filter.field] ?? null, filter.operator, filter.value);
  }
}

/** Filters, sorts and pages. Only `result` and the sort keys of a row are kept, so rows may be many and large. */
export function applyQuery<Result>(
  candidates: Iterable<{ row: ODataRow; result: Result }>,
  { filter, order, skip, top = Number.POSITIVE_INFINITY }: ODataQuery,
): Result[] {
  const found: { keys: ODataLiteral[]; result: Result }[] = [];
  for (const { row, result } of candidates)
    if (!filter || matches(filter, row))
      found.push({ keys: order.map(({ field }) => [row[field]].flat()[0] ?? null), result });
  found.sort((a, b) => {
    for (const [at, { descending }] of order.entries()) {
      const sign = compare(a.keys[at] ?? null, b.keys[at] ?? null);
      if (sign) return descending ? -sign : sign;
    }
    return 0;
  });
  return found.slice(skip, skip + top).map(({ result }) => result);
}
