import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import * as Y from 'yjs';
import { DocumentMemory } from '../../../durable-objects/sync/document-memory.ts';
import { nextPiece } from '../../../durable-objects/sync/pieces.ts';

const write = fc.record({
  client: fc.integer({ min: 1, max: 4 }),
  key: fc.constantFrom('a', 'b', 'c', 'd', 'e', 'f'),
  value: fc.option(fc.record({ text: fc.string({ unit: 'grapheme', maxLength: 40 }), list: fc.array(fc.integer()) })),
});

/** Sets or deletes a key as one of several clients. */
function apply(doc, { client, key, value }) {
  doc.clientID = client;
  if (value) doc.getMap('records').set(key, { ...value });
  else doc.getMap('records').delete(key);
  doc.clientID = 1;
}

test('pieces bring a client up to date from any earlier state, while the document changes', async () => {
  const writes = fc.array(write, { maxLength: 30 });
  await fc.assert(
    fc.property(writes, writes, writes, fc.integer({ min: 1, max: 300 }), (seen, missed, meanwhile, bytes) => {
      const [server, client] = [new Y.Doc(), new Y.Doc()];
      for (const change of seen) apply(server, change);
      Y.applyUpdate(client, Y.encodeStateAsUpdate(server));
      for (const change of missed) apply(server, change);
      const known = Y.decodeStateVector(Y.encodeStateVector(client));
      for (let i = 0; ; i++) {
        const { update, isLast } = nextPiece(server, known, bytes);
        Y.applyUpdate(client, update);
        if (isLast) break;
        expect(update.length).toBeLessThan(bytes + 1000);
        if (meanwhile[i]) apply(server, meanwhile[i]);
      }
      expect(client.getMap('records').toJSON()).toEqual(server.getMap('records').toJSON());
      expect(Y.equalSnapshots(Y.snapshot(client), Y.snapshot(server))).toBe(true);
    }),
    { seed: 8, numRuns: 300 },
  );
});

test('the tracked size is that of the live records, which it leaves as they were', async () => {
  await fc.assert(
    fc.property(fc.array(fc.array(write)), (transactions) => {
      const [doc, plain] = [new Y.Doc(), new Y.Doc()];
      const memory = new DocumentMemory(doc);
      for (const changes of transactions)
        for (const target of [doc, plain]) target.transact(() => changes.map((change) => apply(target, change)));
      const records = plain.getMap('records');
      expect(doc.getMap('records').toJSON()).toEqual(records.toJSON());
      expect(memory.bytes).toBe(Buffer.byteLength([...records.values()].map((one) => JSON.stringify(one)).join('')));
    }),
    { seed: 8 },
  );
});
