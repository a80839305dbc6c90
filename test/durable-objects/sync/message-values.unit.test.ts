import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { countJsonValues } from '../../../core/value-count.ts';
import { countUpdateValues } from '../../../durable-objects/sync/message-values.ts';

const sum = (items, count) => items.reduce((total, item) => total + count(item), 0);
const countOf = (value) => (typeof value === 'object' && value ? 4 + sum(Object.values(value), countOf) : 1);

test('an update counts as many values as Yjs would build of it', async () => {
  const step = fc.tuple(fc.nat(2), fc.constantFrom('a', 'b', 'ü'), fc.option(fc.jsonValue(), { nil: undefined }));
  await fc.assert(
    fc.property(fc.array(step), fc.nat(), (steps, since) => {
      const [doc, known] = [new Y.Doc(), [undefined]];
      for (const [client, key, value] of steps) {
        doc.clientID = 1000 ** client;
        if (value === undefined) doc.getMap('edits').delete(key);
        else doc.getMap('edits').set(key, { value });
        known.push(Y.encodeStateVector(doc));
      }
      const update = Y.encodeStateAsUpdate(doc, known[since % known.length]);
      const { structs, ds } = Y.decodeUpdate(update);
      expect(countUpdateValues(update)).toBe(
        4 * new Set(structs.map(({ id }) => id.client)).size +
          sum(structs, ({ content }) => 8 + sum(content?.getContent() ?? [], countOf)) +
          sum([...ds.clients.values()], (ranges) => 8 + 4 * ranges.length),
      );
    }),
    { seed: 8, numRuns: 300 },
  );
});

test('what stands in a JSON string is not counted', async () => {
  await fc.assert(
    fc.property(fc.array(fc.string({ unit: fc.constantFrom(...'"\\,[{ä') }), { minLength: 1 }), (texts) => {
      expect(countJsonValues(Buffer.from(JSON.stringify(texts)))).toBe(3 + texts.length);
    }),
    { seed: 8 },
  );
});
