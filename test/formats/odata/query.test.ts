import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { Problem } from '../../../core/problem.ts';
import { timeFrom } from '../../../formats/bcf/values.ts';
import { parseQuery } from '../../../formats/odata/query.ts';
import { applyQuery } from '../../../formats/odata/select.ts';

const FIELDS = { who: String, labels: String, n: Number, date: timeFrom };
const ROWS = [
  { n: 1, who: "O'Neil", labels: ['Fire', 'MEP'], date: '2020-01-01T00:00:00.000Z' },
  { n: 2, who: null, labels: ['Fireproofing'], date: '2020-01-01T23:30:00.000Z' },
  { n: 10, who: 'a and b', labels: [], date: '2020-01-03T00:00:00.000Z' },
];
const run = (parameters) =>
  applyQuery(
    ROWS.map((row) => ({ row, result: row.n })),
    parseQuery(parameters, FIELDS),
  );

test.each([
  ["who eq 'O''Neil'", [1]],
  ["who eq 'a and b'", [10]],
  ['who eq null', [2]],
  ["who ne 'O''Neil'", [2, 10]],
  ['n gt 1 and n le 2 or n eq 10', [2, 10]],
  ['n gt 1 and (n le 2 or n eq 1)', [2]],
  ['not (n lt 10)', [10]],
  ['n in (1, 10)', [1, 10]],
  ["contains(labels, 'Fire')", [1]],
  ["contains(who,'and') or startswith(who, 'O')", [1, 10]],
  ["labels/any(label: label eq 'MEP' or label eq 'Fireproofing')", [1, 2]],
  ['labels/any()', [1, 2]],
  ['date gt 2020-01-02T00:00:00+01:00', [2, 10]],
  ['date gt 2020-01-02T00:00:00 01:00 and n lt 5', [2]],
  ["date ge datetime'2020-01-02T00:00:00'", [10]],
  ['date lt 2020-01-02', [1, 2]],
])('$filter=%s', ($filter, found) => expect(run({ $filter })).toEqual(found));

test('sorting and paging', () => {
  expect(run({ $orderby: 'n desc' })).toEqual([10, 2, 1]);
  expect(run({ $orderby: 'who, n desc', $skip: '1', $top: '1' })).toEqual([1]);
  expect(run({ $top: '0' })).toEqual([]);
});

test.each([
  [{ $filter: 'colour eq 1' }, /cannot use "colour". It can use who, labels/],
  [{ $filter: 'constructor eq 1' }, /cannot use "constructor"/],
  [{ $filter: 'who eq Neil' }, /single quotes/],
  [{ $filter: "who eq 'Neil" }, /cannot be read from/],
  [{ $filter: "date gt 'soon'" }, /cannot compare date with "soon"/],
  [{ $filter: `${'('.repeat(40)}n eq 1${')'.repeat(40)}` }, /nested at most 32/],
  [{ $orderby: 'n sideways' }, /asc or desc/],
  [{ $top: '-1' }, /whole number/],
])('%j is refused', (parameters, message) => expect(() => run(parameters)).toThrow(message));

test('any filter is answered or refused with a problem', async () => {
  const words = fc.constantFrom(
    ..."n who labels / any ( ) : , x eq gt in and or not contains 1 'a' ' null 2020-01-01".split(' '),
  );
  await fc.assert(
    fc.property(fc.array(words), (parts) => {
      try {
        run({ $filter: parts.join(' ') });
      } catch (error) {
        expect(error).toBeInstanceOf(Problem);
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
