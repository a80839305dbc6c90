import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';

const service = useService();
const USERS = ['ana', 'ben', 'cy'];

/** This plain model has no versions and no history: each user knows a set of writes. */
class Reference {
  fields = { title: { value: 'a' }, status: { value: 'open' } };
  labels = new Set();
  disputes = [];
  known = new Map(USERS.map((user) => [user, new Set()]));

  look(user) {
    for (const write of [...Object.values(this.fields), ...this.disputes]) this.known.get(user).add(write);
  }

  set(by, field, value) {
    const knows = (write) => !write.by || write.by === by || this.known.get(by).has(write);
    const current = this.fields[field];
    const write = { field, value, by };
    const isLate = !knows(current);
    const ends = (other) => other.field === field && (isLate ? other.by === by : knows(other) || other.value === value);
    const settles = this.disputes.some(ends);
    this.disputes = this.disputes.filter((other) => !ends(other));
    if (isLate && value !== current.value) this.disputes.push(write);
    if (!isLate && (settles || value !== current.value)) this.fields[field] = write;
  }
}

const step = fc.record({
  user: fc.constantFrom(...USERS),
  action: fc.oneof(
    fc.constant({ kind: 'sync' }),
    fc.record({ kind: fc.constant('set'), field: fc.constant('title'), value: fc.constantFrom('a', 'b', 'c', 'd') }),
    fc.record({ kind: fc.constant('set'), field: fc.constant('status'), value: fc.constantFrom('open', 'closed') }),
    fc.record({ kind: fc.constant('toggle'), label: fc.constantFrom('x', 'y', 'z') }),
  ),
});

test('any mix of offline changes by three users ends as in a plain model', { timeout: 240_000 }, async () => {
  const project = await service.project();
  const boards = new Map();
  for (const user of USERS) boards.set(user, await (await member(service, { project }, user, 'reviewer')).board());

  const property = fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30, size: 'max' }), async (steps) => {
    const { id } = await service.post(`${project.path}/issues`, { title: 'a' });
    const reference = new Reference();
    const waiting = new Map(USERS.map((user) => [user, []]));
    const sync = async (user) => {
      const board = boards.get(user);
      board.connect();
      await board.saved();
      const issue = await service.get(`${project.path}/issues/${id}`);
      await expect.poll(() => board.get(id)?.version, { interval: 5 }).toBe(issue.version);
      board.disconnect();
      for (const apply of waiting.get(user).splice(0)) apply();
      reference.look(user);
      expect({ ...issue, labels: new Set(issue.labels) }).toMatchObject({
        title: reference.fields.title.value,
        status: reference.fields.status.value,
        labels: reference.labels,
        disputes: reference.disputes,
      });
    };

    for (const user of USERS) await sync(user);
    for (const { user, action } of steps) {
      const board = boards.get(user);
      if (action.kind === 'sync') await sync(user);
      else if (action.kind === 'set') {
        board.update(id, { [action.field]: action.value });
        waiting.get(user).push(() => reference.set(user, action.field, action.value));
      } else {
        const { labels } = board.get(id);
        const had = labels.includes(action.label);
        board.update(id, {
          labels: had ? labels.filter((label) => label !== action.label) : [...labels, action.label],
        });
        waiting.get(user).push(() => reference.labels[had ? 'delete' : 'add'](action.label));
      }
    }
    for (const user of USERS) await sync(user);
  });
  await fc.assert(property, { seed: 13, numRuns: 30, endOnFailure: true });
});
