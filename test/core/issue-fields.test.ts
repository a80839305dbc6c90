import { expect, test } from 'vitest';
import { withIssueDefaults } from '../../core/issue-fields.ts';
import { blankIssue } from '../../core/issues.ts';
import { IssueChanges, IssueRecord } from '../../core/schemas/issues.ts';

const ID = '0f8fad5b-d9cb-469f-a165-70867728950e';
const issue = () => ({ ...blankIssue(ID, 'ana', '2027-03-31T10:00:00.000Z'), number: 1, title: 'Door' });

test('the defaults make a whole record, and each is a value that a user may send', () => {
  expect(IssueRecord.strict().parse(issue())).toEqual(issue());
  expect(Object.keys(IssueChanges.parse({ ...issue(), seen: 0 }))).toEqual(Object.keys(IssueChanges.shape));
});

test('defaults fill only what is missing, and no two issues share one', () => {
  const [first, second] = [withIssueDefaults({ status: 'closed', due: null }), withIssueDefaults({})];
  expect(first).toMatchObject({ status: 'closed', due: null, priority: null, labels: [] });
  expect(first.labels).not.toBe(second.labels);
});

test('a whole issue is not copied', () => {
  const whole = issue();
  expect(withIssueDefaults(whole)).toBe(whole);
});
