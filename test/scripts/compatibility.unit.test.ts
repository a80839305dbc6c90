import { expect, test } from 'vitest';
import { differences } from '../../scripts/compatibility/compare.ts';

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
