import { randomUUID } from 'node:crypto';
import { beforeEach, expect, test } from 'vitest';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();
let [model, ana, ben] = [];
beforeEach(async () => {
  model = await service.model(smallHouse());
  [ana, ben] = await Promise.all(
    ['ana', 'ben'].map(async (user) => (await service.grant(model.project, user, 'editor')).token),
  );
});

const rating = (rest, object = 'WallA') => ({
  object: id(object),
  set: 'Pset_WallCommon',
  name: 'FireRating',
  ...rest,
});
const submit = (edit, token = ana) => service.post(`${model.path}/edits`, { edits: [edit] }, token);
const make = async (...args) => (await submit(...args)).edits[0];
const refusal = (...edits) => service.problem('POST', `${model.path}/edits`, { body: { edits } });
const setsOf = async (object) => (await service.get(`${model.path}/objects/${id(object)}`)).sets;
const shown = async (object = 'WallA') => (await setsOf(object)).Pset_WallCommon?.FireRating;
const live = async () => (await service.list(`${model.path}/edits`, 1)).map(({ value, state }) => `${value} ${state}`);

test('an edit without `replaces` overwrites, says what, and the history keeps all', async () => {
  const first = await make(rating({ value: 'EI60' }));
  expect(first).toMatchObject({
    by: 'ana',
    type: 'IfcLabel',
    revision: model.revision,
    state: 'pending',
    replaces: [],
  });
  expect(await submit(rating({ value: 'EI90' }), ben)).toMatchObject({
    edits: [{ replaces: [first.id] }],
    replaced: [{ value: 'EI60', by: 'ana' }],
  });
  expect(await shown()).toEqual({ type: 'IfcLabel', kind: 'single', value: 'EI90', source: 'edit' });
  expect(await service.list(`${model.path}/history?object=${id('WallA')}`)).toMatchObject([
    { by: 'ana', before: 'EI30', value: 'EI60', live: false },
    { by: 'ben', before: 'EI60', value: 'EI90', live: true },
  ]);
  expect(await service.list(`${model.path}/history?object=${id('WallB')}`)).toEqual([]);
});

test('values that their authors had not seen both stay, until one edit replaces both', async () => {
  const rivals = [
    await make(rating({ value: 'EI60', replaces: [] })),
    await make(rating({ value: 'EI90', replaces: [] }), ben),
  ];
  expect(await live()).toEqual(['EI60 conflict', 'EI90 conflict']);
  expect(await shown()).toMatchObject({
    value: rivals.toSorted((a, b) => (a.id < b.id ? 1 : -1))[0].value,
    disputed: true,
  });
  await make(rating({ value: 'EI120', replaces: rivals.map((edit) => edit.id) }));
  expect(await live()).toEqual(['EI120 pending']);
});

test('competing edits with equal values are no conflict', async () => {
  for (const token of [ana, ben]) await make(rating({ value: 'EI60', replaces: [] }), token);
  expect(await live()).toEqual(['EI60 pending', 'EI60 pending']);
});

test('replacing what is already history conflicts with its successor', async () => {
  const first = await make(rating({ value: 'EI60' }));
  await make(rating({ value: 'EI90', replaces: [first.id] }));
  await make(rating({ value: 'EI120', replaces: [first.id, randomUUID()] }), ben);
  expect(await live()).toEqual(['EI90 conflict', 'EI120 conflict']);
});

test('two people can start one custom property with different types', async () => {
  for (const value of ['text', 5])
    await make({ object: id('WallA'), set: 'Review', name: 'Note', value, replaces: [] });
  expect(await live()).toEqual(['text conflict', '5 conflict']);
});

test('a request is all or nothing, and names each bad edit', async () => {
  const other = await make(rating({ name: 'IsExternal', value: true }));
  const problem = await refusal(
    rating({ value: 'EI60' }),
    rating({ name: 'IsExternal', value: 'yes' }),
    rating({ value: 'EI60' }, 'Nothing'),
    rating({ value: 'EI60', replaces: [other.id] }),
    rating({ value: 'EI60', revision: randomUUID() }),
    rating({ value: 'EI60', id: other.id }),
  );
  expect(problem).toMatchObject({
    status: 422,
    detail: 'Pset_WallCommon.IsExternal takes true or false (IfcBoolean), not "yes".',
  });
  expect(problem.errors.map(({ index, code }) => `${index} ${code}`)).toEqual([
    '1 invalid-value',
    '2 unknown-object',
    '3 invalid-replaces',
    '4 unknown-revision',
    '5 id-used',
  ]);
  expect(await live()).toEqual(['true pending']);
});

test("a type's edit reaches the occurrences without a value of their own", async () => {
  await make(rating({ value: 'EI45' }, 'WallType'));
  expect(await shown('WallB')).toMatchObject({ value: 'EI45', source: 'edit', inherited: true });
  await make(rating({ value: 'EI90', replaces: [] }, 'WallB'));
  expect(await live()).toEqual(['EI45 pending', 'EI90 pending']);
  expect((await shown('WallB')).value).toBe('EI90');
  expect((await service.list(`${model.path}/types`))[0].sets.Pset_WallCommon.FireRating.value).toBe('EI45');
});

test("removal takes off the object's own value, never its type's", async () => {
  expect(await refusal(rating({ remove: true }, 'WallB'))).toMatchObject({ code: 'inherited-property' });
  expect(await refusal(rating({ name: 'Nothing', remove: true }))).toMatchObject({ code: 'unknown-property' });
  await make(rating({ value: 'EI90' }, 'WallB'));
  await make(rating({ remove: true }, 'WallB'));
  expect(await shown('WallB')).toMatchObject({ value: 'EI15', source: 'type' });
  await make(rating({ remove: true }));
  expect(await setsOf('WallA')).toEqual({});
});

test("a new property takes the standard's type and the file's unit", async () => {
  await make({ object: id('Ground'), set: 'Pset_BuildingStoreyCommon', name: 'GrossPlannedArea', value: 120 });
  expect((await setsOf('Ground')).Pset_BuildingStoreyCommon.GrossPlannedArea).toMatchObject({
    type: 'IfcAreaMeasure',
    unit: 'm²',
  });
  const templates = await service.list(`${model.path}/objects/${id('Ground')}/templates`);
  expect(templates.find(({ name }) => name === 'Pset_BuildingStoreyCommon').properties).toContainEqual({
    name: 'GrossPlannedArea',
    type: 'IfcAreaMeasure',
    kind: 'single',
    unit: 'm²',
  });
});

test('any name is only a name', async () => {
  await make({ object: id('WallA'), set: '__proto__', name: "constructor'); --", value: 'a' });
  await make({ object: id('WallA'), set: 'toString', name: '__proto__', value: 'b' });
  const values = Object.entries(await setsOf('WallA')).flatMap(([set, all]) =>
    Object.entries(all).map(([name, { value }]) => [set, name, value]),
  );
  expect(values.slice(1)).toEqual([
    ['__proto__', "constructor'); --", 'a'],
    ['toString', '__proto__', 'b'],
  ]);
});

test('a model without a revision is empty, and says why it takes no edit', async () => {
  model = await service.emptyModel();
  expect(await service.get(`${model.path}/structure`)).toEqual({ revision: null, nodes: [] });
  expect(await refusal(rating({ value: 'EI60' }))).toMatchObject({ status: 409, code: 'no-revision' });
});
