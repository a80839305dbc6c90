import { hash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Change } from '../../../core/schemas/changes.ts';
import { sampleBuilding } from '../../../scripts/sample-building/index.ts';
import { rectangle, Scene } from '../../geometry/plans/scene.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();

async function uploadRevisions(before, after) {
  const model = await service.model(before);
  const { id: to } = await service.revise(model, after);
  return { ...model, to, changes: await service.list(`${model.path}/changes?from=${model.revision}&to=${to}`) };
}
const changesOf = async (before, after) => (await uploadRevisions(before, after)).changes;
const kindsOf = (changes) => changes.map(({ name, change }) => `${name} ${change}`).sort();

/** Returns the same content under other record numbers, in another order. */
function shuffleRecords(text, seed) {
  const [, head, data, tail] = text.match(/^(.*?DATA;\s*)(.*)(ENDSEC;.*)$/s);
  const lines = data.trim().split(/\r?\n/);
  const rank = (line) => hash('sha1', seed + line);
  const order = lines
    .map((line) => rank(line) + line)
    .sort()
    .map((ranked) => ranked.slice(40));
  const numbers = new Map(order.map((line, index) => [line.match(/^#(\d+)/)[1], 3 * index + 1]));
  return `${head}${order.join('\n').replace(/'(?:[^']|'')*'|#(\d+)/g, (whole, n) => (n ? `#${numbers.get(n)}` : whole))}\n${tail}`;
}

test('the two revisions of the sample building differ by what was done to it', async () => {
  const model = await uploadRevisions(sampleBuilding(), shuffleRecords(sampleBuilding({ revision: 2 }), 1));
  const { changes } = model;
  expect(changes.map((change) => Change.parse(change))).toEqual(changes);
  expect(changes.map(({ object }) => object)).toEqual(changes.map(({ object }) => object).sort());
  expect(kindsOf(changes)).toEqual([
    '0.02 changed',
    '0.03 changed',
    '0.04 changed',
    '0.05 changed',
    'Bookcase added',
    'Chair store front changed',
    'Oak door 1000 changed',
    'Opening changed',
    'Store partition changed',
    'Table removed',
  ]);
  const named = (wanted) => changes.find(({ name }) => name === wanted);
  const differing = ({ object, change, class: _, name, storey, ...rest }) => rest;
  expect(differing(named('Store partition'))).toEqual({ moved: true });
  expect(differing(named('0.02'))).toEqual({
    properties: [
      {
        set: 'Pset_SpaceOccupancyRequirements',
        name: 'OccupancyNumber',
        change: 'changed',
        from: 24,
        to: 28,
        type: 'IfcCountMeasure',
      },
    ],
  });
  expect(named('0.03')).toMatchObject({
    reshaped: true,
    properties: [{ name: 'NetFloorArea', from: 11.29, to: 13.306, unit: 'm²' }, {}, {}],
  });
  expect(named('Oak door 1000').attributes).toEqual([
    { name: 'name', from: 'Oak door 750', to: 'Oak door 1000' },
    { name: 'overallWidth', from: 750, to: 1000 },
    { name: 'type', from: 'Oak door 750', to: 'Oak door 1000' },
  ]);

  const sdk = (await member(service, model, 'vera', 'viewer')).model.changes;
  expect(await Array.fromAsync(sdk.list({ limit: 3 }))).toEqual(changes);
  expect(await sdk.summary()).toEqual({
    from: model.revision,
    to: model.to,
    added: 1,
    removed: 1,
    changed: 8,
    reidentified: 0,
  });
  expect(kindsOf(await Array.fromAsync(sdk.list({ from: model.to, to: model.revision, change: 'added' })))).toEqual([
    'Table added',
  ]);
  expect(await Array.fromAsync(sdk.list({ storey: named('0.02').storey }))).toHaveLength(5);
  expect(await Array.fromAsync(sdk.list({ object: named('Table').object }))).toEqual([named('Table')]);
  expect(await Array.fromAsync(sdk.list({ from: model.to }))).toEqual([]);
});

test('owner history, the spelling of numbers, the order of a set and the ids of types are no change', async () => {
  const text = sampleBuilding();
  const saved = text
    .replace('ENDSEC;\nEND', '#900000=IFCOWNERHISTORY($,$,$,.MODIFIED.,1,$,$,1);\n$&')
    .replace(/(\('[\w$]{22}'),\$/g, '$1,#900000')
    .replace(/(IFCDOORTYPE\(')..../g, '$10000')
    .replace(
      /IFCCARTESIANPOINT\(\((.*)\)\)/g,
      (_, list) =>
        `IfcCartesianPoint (( ${list
          .split(',')
          .map((n) => (Number(n) + 1e-9).toExponential(14).toUpperCase())
          .join(' , ')} ))`,
    )
    .replace(/'SweptSolid',\((.*)\)\)/g, (_, items) => `'SweptSolid',(${items.split(',').reverse()}))`);
  expect(await changesOf(text, shuffleRecords(saved, 2))).toEqual([]);
});

test("a change of place, of a type's value and of a data type is named", async () => {
  const sets = (Note) => JSON.parse(`{"__proto__": {"Note": ${JSON.stringify(Note)}}}`);
  const before = smallHouse({
    walls: { Moved: {}, Typed: { typed: true }, Retyped: { sets: sets('1') }, Emptied: { sets: sets('x') } },
  });
  const after = smallHouse({
    walls: { Moved: { storey: 'Upper' }, Typed: { typed: true }, Retyped: { sets: sets(1) }, Emptied: {} },
    typeSets: { Pset_WallCommon: { FireRating: 'EI60', IsExternal: true } },
  });
  const [ground, upper] = ['Ground', 'Upper'].map((name) => ({ id: id(name), class: 'IfcBuildingStorey', name }));
  expect(await changesOf(before, after)).toMatchObject([
    { name: 'Emptied', properties: [{ set: '__proto__', change: 'removed', from: 'x', to: null }] },
    { name: 'Moved', place: ['container', 'storey'].map((name) => ({ name, from: ground, to: upper })) },
    { name: 'Retyped', properties: [{ from: '1', to: 1, fromType: 'IfcLabel', type: 'IfcReal' }] },
    { name: 'Typed', properties: [{ name: 'FireRating', from: 'EI15', to: 'EI60' }] },
  ]);
});

test('what stands on a storey moves with it, and a millimetre counts', async () => {
  const file = (z, length) => {
    const scene = new Scene({ unit: 'mm' });
    scene.element('IFCWALL', 'Carried', scene.storey('Upper', z), {
      shapes: [scene.body(rectangle(0, 0, 5, 1), 0, 3)],
    });
    scene.element('IFCWALL', 'Longer', scene.storey('Ground', 0), {
      shapes: [scene.body(rectangle(0, 0, length, 1), 0, 3)],
    });
    return scene.text;
  };
  const changes = await changesOf(file(3, 5), file(3.001, 5.001));
  expect(changes.map(({ name, moved, reshaped }) => [name, moved, reshaped])).toEqual([
    ['Carried', true, undefined],
    ['Longer', undefined, true],
    ['Upper', true, undefined],
  ]);
});

describe('an object with a new GlobalId', () => {
  const house = (walls) => smallHouse({ walls });

  test('is recognised, with what else differs, and what it holds has not changed place', async () => {
    const after = house({ Wall: { guid: 'New', sets: { Own: { Note: 'x' } } } }).replace(id('Ground'), id('Floor'));
    expect(await changesOf(house({ Wall: {} }), after)).toEqual([
      {
        object: id('Floor'),
        change: 'reidentified',
        was: id('Ground'),
        class: 'IfcBuildingStorey',
        name: 'Ground',
        storey: null,
      },
      expect.objectContaining({
        object: id('New'),
        change: 'reidentified',
        was: id('Wall'),
        properties: [expect.anything()],
      }),
    ]);
  });

  const twins = (a, b) => house({ Wall: { guid: a }, Twin: { guid: b } }).replace("'Twin'", "'Wall'");
  const [one, other] = [house({ Wall: {} }), house({ Wall: { guid: 'New' } })];
  test.each([
    ['on another storey', one, house({ Wall: { guid: 'New', storey: 'Upper' } }), 1, 1],
    ['of another class', one, other.replace('IFCWALL(', 'IFCCOLUMN('), 1, 1],
    ['with another tag', one, other.replace(/(IFCWALL\(.*'Wall',(?:[^,]*,){4})\$/, "$1'7'"), 1, 1],
    ['without a name', one.replace("'Wall'", "''"), other.replace("'Wall'", "''"), 1, 1],
    ['with two candidates', one, twins('A', 'B'), 2, 1],
    ['with two predecessors', twins('A', 'B'), one, 1, 2],
  ])('is not recognised %s', async (_, before, after, added, removed) => {
    const model = await uploadRevisions(before, after);
    expect(await service.get(`${model.path}/changes/summary`)).toMatchObject({
      added,
      removed,
      changed: 0,
      reidentified: 0,
    });
  });

  test('is recognised beside a twin that kept its id', async () => {
    expect(await changesOf(twins('A', 'B'), twins('A', 'C'))).toMatchObject([{ object: id('C'), was: id('B') }]);
  });

  test('keeps its edits if it is a type, which is not listed', async () => {
    const model = await service.model(smallHouse());
    await service.post(`${model.path}/edits`, {
      edits: [{ object: id('WallType'), set: 'Pset_WallCommon', name: 'FireRating', value: 'EI90' }],
    });
    await service.revise(model, smallHouse().replace(id('WallType'), id('NewType')));
    expect(await service.list(`${model.path}/edits`)).toMatchObject([{ object: id('NewType'), state: 'pending' }]);
    expect(await service.list(`${model.path}/changes`)).toEqual([]);
  });

  test('is recognised among thousands, over several slices', async () => {
    const walls = (prefix) =>
      Object.fromEntries(Array.from({ length: 5200 }, (_, n) => [`W${n}`, { guid: `${prefix}${n}x` }]));
    const changes = await changesOf(house(walls('A')), house(walls('B')));
    expect(changes).toHaveLength(5200);
    expect(changes.filter(({ object, was }) => was !== object.replace('B', 'A'))).toEqual([]);
  });
});

test('an entry that would not fit its row is cut short, and says so', async () => {
  const house = (letter) =>
    smallHouse({
      walls: {
        Wall: {
          sets: { Own: Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`P${n}`, letter.repeat(30_000)])) },
        },
      },
    });
  const [change] = await changesOf(house('a'), house('b'));
  expect([change.truncated, change.properties.length]).toEqual([true, 5]);
});

test('the revisions must be of this model, and read', async () => {
  const [model, other] = [await service.model(smallHouse()), await service.model(smallHouse())];
  const failed = await service.revise(model, 'not a model');
  const refusal = (query) => service.problem('GET', `${model.path}/changes${query}`);
  expect(await refusal('')).toMatchObject({ status: 422, code: 'no-earlier-revision' });
  expect(await refusal(`?from=${other.revision}`)).toMatchObject({ status: 404 });
  expect(await refusal(`?from=${model.revision}&to=${failed.id}`)).toMatchObject({ status: 409 });
});

const duplex = (date) => `../shared/data/models/duplex_arch_rev_${date}.ifc`;

describe.skipIf(!existsSync(duplex(20110505)))('the two real revisions of the duplex', () => {
  const read = (date) => readFileSync(duplex(date), 'latin1');

  test('differ exactly where their objects do', async () => {
    const model = await uploadRevisions(read(20110505), read(20110907));
    const objects = async (revision) =>
      new Map((await service.list(`${model.path}/objects?revision=${revision}`)).map((object) => [object.id, object]));
    const [before, after] = [await objects(model.revision), await objects(model.to)];
    const ids = (...kinds) => model.changes.filter(({ change }) => kinds.includes(change));
    const onlyIn = (one, other) => [...one.keys()].filter((key) => !other.has(key)).sort();
    expect(ids('added', 'reidentified').map(({ object }) => object)).toEqual(onlyIn(after, before));
    expect(
      ids('removed', 'reidentified')
        .map(({ object, was }) => was ?? object)
        .sort(),
    ).toEqual(onlyIn(before, after));

    const values = ({ sets }) =>
      new Map(
        Object.entries(sets).flatMap(([set, members]) =>
          Object.entries(members).map(([name, { value }]) => [`${set}.${name}`, value]),
        ),
      );
    const changeOf = new Map(model.changes.map((change) => [change.object, change]));
    for (const [key, object] of after) {
      const { was = key, properties = [], change } = changeOf.get(key) ?? {};
      if (change === 'added') continue;
      const patched = values(before.get(was));
      for (const { set, name, to, change } of properties)
        change === 'removed' ? patched.delete(`${set}.${name}`) : patched.set(`${set}.${name}`, to);
      const nearly = [...values(object)].map(([name, value]) => [
        name,
        typeof value === 'number' ? expect.closeTo(value, 6) : value,
      ]);
      expect(Object.fromEntries(patched)).toEqual(Object.fromEntries(nearly));
    }
    expect(await service.get(`${model.path}/changes/summary`)).toMatchObject({
      added: 13,
      removed: 0,
      changed: 226,
      reidentified: 19,
    });
  });

  test('do not differ from shuffled copies of themselves', async () => {
    expect(await changesOf(read(20110907), shuffleRecords(read(20110907), 3))).toEqual([]);
  });
});
