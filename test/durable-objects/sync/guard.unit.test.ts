import * as fc from 'fast-check';
import * as encoding from 'lib0/encoding';
import { describe, expect, test } from 'vitest';
import * as Y from 'yjs';
import { inspectUpdate } from '../../../durable-objects/sync/guard.ts';

let nextClient = 1;

function copyOf(source, client = nextClient++) {
  const doc = new Y.Doc();
  if (source) Y.applyUpdate(doc, Y.encodeStateAsUpdate(source));
  doc.clientID = client;
  return doc;
}

function server() {
  const doc = copyOf(null, 1_000_000);
  doc.getMap('structure').set('storey', { name: 'Ground' });
  doc.getMap('edits').set('live', { value: 1 });
  doc.getMap('edits').set('old', { value: 0 });
  doc.getMap('edits').delete('old');
  return doc;
}

function inspectChange(change) {
  const doc = server();
  const client = copyOf(doc);
  change(client.getMap('edits'), client);
  return inspectUpdate(doc, Y.encodeStateAsUpdate(client), 'edits');
}

/** An update of hand-made items, which no honest client would write. */
function forged(sections, deletions = []) {
  const encoder = new Y.UpdateEncoderV1();
  const number = (n) => encoding.writeVarUint(encoder.restEncoder, n);
  number(sections.length);
  for (const { client, clock, items } of sections) {
    number(items.length);
    number(client);
    number(clock);
    for (const { origin, right, map, key, content } of items)
      new Y.Item(
        Y.createID(client, clock),
        null,
        origin ? Y.createID(...origin) : null,
        null,
        right ? Y.createID(...right) : null,
        map,
        key,
        content,
      ).write(encoder, 0);
  }
  number(deletions.length);
  for (const [client, clock, length] of deletions) for (const n of [client, 1, clock, length]) number(n);
  return encoder.toUint8Array();
}

describe('what a client may do', () => {
  test('add keys, which come out in the order written', () => {
    const inspection = inspectChange((edits) => ['z', 'a', 'm'].map((key) => edits.set(key, { key })));
    expect(inspection.records.map(({ key }) => key)).toEqual(['z', 'a', 'm']);
  });

  test('send again all that the server has, deletions included', () => {
    expect(inspectChange(() => {})).toEqual({ kind: 'nothing-new' });
  });

  test('repeat a live record', () => {
    expect(inspectChange((edits) => edits.set('live', { value: 1 }))).toMatchObject({
      records: [],
      kept: [{ key: 'live' }],
    });
  });

  test('change or withdraw a record that it has not sent yet', () => {
    const inspection = inspectChange((edits) => {
      edits.set('a', { value: 1 });
      edits.set('a', { value: 2 });
      edits.set('b', {});
      edits.delete('b');
    });
    expect(inspection.records).toEqual([{ key: 'a', value: { value: 2 } }]);
  });
});

describe('what it may not', () => {
  test.each(
    Object.entries({
      'overwrite a live record': (edits) => edits.set('live', { value: 2 }),
      'delete a live record': (edits) => edits.delete('live'),
      'overwrite a live record and withdraw that': (edits) => [edits.set('live', { value: 1 }), edits.delete('live')],
      'add to another map': (_, doc) => doc.getMap('structure').set('new', {}),
      'overwrite in another map': (_, doc) => doc.getMap('structure').set('storey', {}),
      'delete in another map': (_, doc) => doc.getMap('structure').delete('storey'),
      'write text': (_, doc) => doc.getText('notes').insert(0, 'hello'),
      'nest a type': (edits) => edits.set('nested', new Y.Map([['a', 1]])),
      'store bytes': (edits) => edits.set('bytes', new Uint8Array(3)),
      'use a long text as a key': (edits) => edits.set('k'.repeat(65), {}),
    }),
  )('%s', (_, change) => {
    expect(inspectChange(change).kind).toBe('forbidden');
  });

  test('hang the new part of a partly known item on a protected key', () => {
    const doc = copyOf(null, 7);
    doc.getMap('structure').set('storey', {});
    const update = forged([
      { client: 7, clock: 0, items: [{ map: 'edits', key: 'mine', content: new Y.ContentDeleted(2) }] },
    ]);
    expect(inspectUpdate(doc, update, 'edits').kind).toBe('forbidden');
  });

  test('delete ahead what the server will write next', () => {
    const doc = server();
    expect(inspectUpdate(doc, forged([], [[doc.clientID, 3, 100]]), 'edits').kind).toBe('incomplete');
  });

  test('send bytes that are no update', () => {
    expect(inspectUpdate(server(), Uint8Array.of(9, 9, 9), 'edits')).toMatchObject({
      kind: 'forbidden',
      reason: 'the update is damaged',
    });
  });
});

describe('against a shadow document', () => {
  const keys = fc.constantFrom('live', 'old', 'storey', 'a', 'b');
  const maps = fc.constantFrom('edits', 'edits', 'edits', 'structure');
  const values = fc.record({ value: fc.integer({ min: 0, max: 2 }) }, { noNullPrototype: true });
  const contentOf = (doc) => ({ edits: doc.getMap('edits').toJSON(), structure: doc.getMap('structure').toJSON() });

  /** Applies what the guard passes, as the room does, and holds the result against what the guard said. */
  function offer(doc, update) {
    const inspection = inspectUpdate(doc, update, 'edits');
    if (inspection.kind === 'forbidden' || inspection.kind === 'incomplete') return inspection;
    const before = contentOf(doc);
    const shadow = copyOf(doc);
    Y.applyUpdate(shadow, update);
    // The room rolls such an update back.
    if (shadow.store.pendingStructs || shadow.store.pendingDs) return { kind: 'unsettled' };

    const { records = [], kept = [] } = inspection;
    const announced = Object.fromEntries([...records, ...kept].map(({ key, value }) => [key, value]));
    const after = contentOf(shadow);
    expect(after.structure).toEqual(before.structure);
    expect([...shadow.share.keys()].sort()).toEqual(['edits', 'structure']);
    for (const { key } of records) expect(before.edits).not.toHaveProperty(key);
    for (const { key, value } of kept) expect(before.edits[key]).toEqual(value);
    expect({ ...announced, ...after.edits }).toEqual({ ...before.edits, ...announced });

    Y.applyUpdate(doc, update);
    for (const { key, value } of kept) if (!doc.getMap('edits').has(key)) doc.getMap('edits').set(key, value);
    return inspection;
  }

  test('updates from real documents change no more than the guard says, and honest ones pass', async () => {
    const step = fc.record({
      who: fc.nat(2),
      act: fc.constantFrom('add', 'add', 'set', 'delete', 'pull', 'push', 'push-all', 'push-last', 'server-deletes'),
      map: maps,
      key: keys,
      value: values,
    });
    const seen = new Set();
    await fc.assert(
      fc.property(fc.array(step, { maxLength: 40, size: 'max' }), (steps) => {
        const doc = server();
        const clients = [1, 2, 3].map((n) => ({ doc: copyOf(doc, n), honest: true, last: undefined }));
        for (const client of clients) client.doc.on('update', (update) => (client.last = update));
        for (const [i, { who, act, map, key, value }] of steps.entries()) {
          const client = clients[who];
          if (act === 'add') client.doc.getMap('edits').set(`new-${i}`, value);
          else if (act === 'set') client.doc.getMap(map).set(key, value);
          else if (act === 'delete') client.doc.getMap(map).delete(key);
          else if (act === 'pull') Y.applyUpdate(client.doc, Y.encodeStateAsUpdate(doc));
          else if (act === 'server-deletes') doc.getMap('edits').delete(key);
          else if (act === 'push-last') seen.add(client.last && offer(doc, client.last).kind);
          else {
            const { kind } = offer(
              doc,
              Y.encodeStateAsUpdate(client.doc, act === 'push' ? Y.encodeStateVector(doc) : undefined),
            );
            seen.add(kind);
            if (client.honest) expect(['additions', 'nothing-new']).toContain(kind);
          }
          if (act === 'set' || act === 'delete') client.honest = false;
        }
      }),
      { seed: 20_260_101, numRuns: 600 },
    );
    expect([...seen]).toEqual(expect.arrayContaining(['additions', 'nothing-new', 'incomplete', 'forbidden']));
  });

  test('neither do hand-made ones', async () => {
    const client = fc.constantFrom(1, 2, 1_000_000);
    const place = fc.tuple(client, fc.nat(3));
    const sometimes = (arbitrary, weight) => fc.oneof({ arbitrary: fc.constant(undefined), weight }, arbitrary);
    const content = fc.oneof(
      { arbitrary: values.map((value) => new Y.ContentAny([value])), weight: 3 },
      { arbitrary: fc.integer({ min: 1, max: 4 }).map((length) => new Y.ContentDeleted(length)), weight: 3 },
      values.map((value) => new Y.ContentAny([value, value])),
    );
    const item = fc.record({ origin: sometimes(place, 2), right: sometimes(place, 20), map: maps, key: keys, content });
    const section = fc.record({
      client,
      clock: fc.oneof(fc.constant(0), fc.nat(3)),
      items: fc.array(item, { minLength: 1, maxLength: 2 }),
    });
    const deletions = sometimes(
      fc.array(fc.tuple(client, fc.nat(3), fc.integer({ min: 1, max: 2 })), { maxLength: 2 }),
      2,
    );
    let passed = 0;
    await fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.array(section, { maxLength: 2 }), deletions), { maxLength: 12, size: 'max' }),
        (updates) => {
          const doc = server();
          doc.clientID++; // The room keeps the server's own id from clients; here they may continue it.
          for (const [sections, deleted] of updates)
            if (offer(doc, forged(sections, deleted)).kind === 'additions') passed++;
        },
      ),
      { seed: 20_260_102, numRuns: 2500 },
    );
    expect(passed).toBeGreaterThan(300);
  });
});
