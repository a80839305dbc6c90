import { expect, test } from 'vitest';
import { compareAnswers, differences } from '../../scripts/compatibility/compare.ts';

const BEFORE = { issues: { items: [{ title: 'Door', pin: null, labels: [] }] } };
const withIssues = (...items) => ({ issues: { items } });

test('a later release may add fields', () => {
  expect(differences(BEFORE, withIssues({ title: 'Door', pin: null, labels: [], stage: 'design' }))).toEqual([]);
});

test.for([
  [withIssues({ title: 'door', pin: null, labels: [] }), 'issues.items.0.title was "Door", and is "door"'],
  [withIssues({ title: 'Door', labels: [] }), 'issues.items.0.pin was null, and is nothing'],
  [withIssues({ title: 'Door', pin: null, labels: {} }), 'issues.items.0.labels was [], and is {}'],
  [withIssues(), 'issues.items had 1 items, and has 0'],
  [{ issues: { refused: 'no such table' } }, 'issues is refused: "no such table"'],
])('anything else is a difference: %j', ([after, difference]) => {
  expect(differences(BEFORE, after)).toEqual([difference]);
});

test('an exception frees one field of one route, and all else stays compared', () => {
  const routes = new Map([
    ['/a/issues', '/{project}/issues'],
    ['/a/topics', '/{project}/topics'],
  ]);
  const answers = (answer) => ({ '/a/issues': answer, '/a/topics': answer });
  const before = answers({ title: 'All', items: [{ title: 'Door', area: 1 }] });
  const exceptions = [{ route: '/{project}/issues', field: 'items.*.title', reason: 'It was cut short.' }];
  const compareWith = (answer) =>
    compareAnswers(routes, before, answers(answer), exceptions).map((line) => line.split(' ')[0]);

  expect(compareWith({ title: 'All', items: [{ title: 'Doors', area: 1 }] })).toEqual(['/a/topics.items.0.title']);
  expect(compareWith({ title: 'Any', items: [{ title: 'Door', area: 2 }] })).toEqual([
    '/a/issues.title',
    '/a/issues.items.0.area',
    '/a/topics.title',
    '/a/topics.items.0.area',
  ]);
  expect(compareWith({ title: 'All', items: [] })).toContain('/a/issues.items');
  expect(compareWith({ refused: 'no such table' })).toContain('/a/issues');
});
