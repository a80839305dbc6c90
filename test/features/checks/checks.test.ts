import { describe, expect, test } from 'vitest';
import { attribute, entity, idsFile, property, specification } from '../../support/ids-files.ts';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, smallHouse } from '../../support/small-house.ts';

const service = useService();

const FIRE = specification(entity('IFCWALL'), property('Pset_WallCommon', 'FireRating', 'EI60'), {
  name: 'Fire rating',
  instructions: 'Ask the fire engineer.',
});
const TAGGED = specification(entity('IFCSPACE'), attribute('Description'), { name: 'Described rooms' });

const house = (a, b, c, spaces?) => {
  const wall = (FireRating, storey) => ({ storey, sets: { Pset_WallCommon: { FireRating } } });
  return smallHouse({ walls: { WallA: wall(a, 'Ground'), WallB: wall(b, 'Ground'), WallC: wall(c, 'Upper') }, spaces });
};

async function setUp(role = 'editor') {
  const model = await service.model(house('EI30', 'EI30', 'EI30'));
  const issues = () => service.list(`${model.project.path}/issues`);
  const rate = (object, value) =>
    service.post(`${model.path}/edits`, {
      edits: [{ object: id(object), set: 'Pset_WallCommon', name: 'FireRating', value }],
    });
  return { model, issues, rate, sdk: await member(service, model, 'ana', role) };
}

describe('a check', () => {
  test('is open to viewers, and sees pending edits', async () => {
    const { model, rate, sdk } = await setUp('viewer');
    const failing = async () =>
      (await sdk.model.checks.run(idsFile(FIRE))).specifications[0].failures.map(({ name }) => name);
    expect(await failing()).toEqual(['WallA', 'WallB', 'WallC']);
    for (const wall of ['WallA', 'WallB', 'WallC']) await rate(wall, 'EI60');
    expect(await sdk.model.checks.run(idsFile(FIRE))).toMatchObject({ status: 'pass', revision: model.revision });
  });

  test('needs valid IDS and a revision', async () => {
    const { model } = await setUp();
    const problem = (path, body) => service.problem('POST', `${path}/checks`, { body });
    expect(await problem(model.path, '<ids/>')).toMatchObject({ status: 422, code: 'invalid-ids' });
    expect(await problem((await service.emptyModel()).path, idsFile(FIRE))).toMatchObject({ code: 'no-revision' });
  });
});

describe('issues from failures', () => {
  test('are one for each storey, and follow later runs without duplicates', async () => {
    const { issues, rate, sdk } = await setUp('reviewer');
    const raise = () => sdk.model.checks.raiseIssues({ file: idsFile(FIRE) });
    const { created } = await raise();
    const [ground, upper] = await issues();
    expect(ground).toMatchObject({
      title: 'Fire rating (Ground)',
      author: 'ana',
      labels: ['IDS'],
      pin: { storey: id('Ground') },
    });
    expect(ground.description).toContain('Ask the fire engineer.\n\n2 entities fail:');
    expect(ground.description).toContain(
      `IfcWall "WallA" (${id('WallA')}): Pset_WallCommon.FireRating must be EI60; found EI30`,
    );
    expect(await raise()).toEqual({ created: [], updated: [], resolved: [], unchanged: created, notes: [] });

    await rate('WallA', 'EI60');
    await rate('WallC', 'EI60');
    expect(await raise()).toEqual({
      created: [],
      updated: [ground.id],
      resolved: [upper.id],
      unchanged: [],
      notes: [],
    });
    expect((await issues())[0].description).not.toContain('WallA');

    await rate('WallC', 'EI15');
    await raise();
    expect((await issues()).map(({ status }) => status)).toEqual(['open', 'open']);
  });

  test('stay closed once waived, reopen if only said to be resolved, and keep what people wrote', async () => {
    const { model, issues, rate, sdk } = await setUp();
    const [ground, upper] = (await sdk.model.checks.raiseIssues({ file: idsFile(FIRE) })).created;
    await service.patch(`${model.project.path}/issues/${ground}`, {
      status: 'closed',
      description: 'Agreed as it is.',
    });
    await service.patch(`${model.project.path}/issues/${upper}`, { status: 'resolved' });
    await rate('WallA', 'EI15');
    await sdk.model.checks.raiseIssues({ file: idsFile(FIRE) });
    expect(await issues()).toMatchObject([{ status: 'closed', description: 'Agreed as it is.' }, { status: 'open' }]);
  });

  test('can be grouped by space, which may get a new GlobalId', async () => {
    const { model, issues, sdk } = await setUp();
    const options = { file: idsFile(FIRE, TAGGED), groupBy: 'space', specification: 'Described rooms' };
    await sdk.model.checks.raiseIssues(options);
    await service.revise(
      model,
      house('', '', '', { Hall: { storey: 'Ground', guid: 'NewHall' }, Attic: { storey: 'Upper' } }),
    );
    expect(await sdk.model.checks.raiseIssues(options)).toMatchObject({ created: [], resolved: [] });
    expect(await issues()).toMatchObject([
      { title: 'Described rooms (Hall)', pin: { space: id('NewHall'), storey: id('Ground') } },
      { title: 'Described rooms (Attic)', pin: { space: id('Attic') } },
    ]);
  });

  test('include a required specification that applies to nothing, also when two runs race', async () => {
    const { model, issues, sdk } = await setUp();
    const file = idsFile(specification(entity('IFCSTAIR'), '', { name: 'Stairs' }));
    await Promise.all([1, 2].map(() => sdk.model.checks.raiseIssues({ file })));
    expect(await issues()).toMatchObject([
      { title: 'Stairs', description: expect.stringContaining('applies to nothing'), pin: { model: model.id } },
    ]);
  });

  test('are refused, all of them, if they would be over a thousand', async () => {
    const { issues, sdk } = await setUp();
    const file = idsFile(...Array(501).fill(FIRE));
    await expect(sdk.model.checks.raiseIssues({ file })).rejects.toMatchObject({ status: 413 });
    expect(await issues()).toEqual([]);
  });
});

describe("a project's IDS file", () => {
  const settled = async ({ model }, revision) => {
    await expect.poll(() => model.checks.latest()).toMatchObject({ revision, report: { revision } });
    return model.checks.latest();
  };

  test('runs at once, on each new revision and on request, and keeps its issues up', async () => {
    const { model, issues, rate, sdk } = await setUp();
    const kept = await sdk.project.requirements.set(idsFile(FIRE), { filename: 'fire.ids', issues: 'storey' });
    expect(kept).toMatchObject({ title: 'Requirements', filename: 'fire.ids', specifications: 1, by: 'ana' });
    expect(await sdk.project.requirements.get()).toEqual(kept);
    expect(await (await sdk.project.requirements.file()).text()).toBe(idsFile(FIRE));
    expect(await settled(sdk, model.revision)).toMatchObject({ status: 'fail', passed: 0, failed: 1 });

    const next = await service.revise(model, house('EI60', 'EI60', 'EI30'));
    expect((await settled(sdk, next.id)).report.specifications[0].failed).toBe(1);
    expect(await issues()).toMatchObject([{ status: 'resolved', author: 'storeyboard' }, { status: 'open' }]);

    await rate('WallC', 'EI60');
    expect(await sdk.model.checks.rerun()).toMatchObject({ status: 'pass', passed: 1 });
    expect(await Array.fromAsync(sdk.project.requirements.results())).toMatchObject([
      { model: model.id, status: 'pass' },
    ]);
  });

  test('raises no issues unless asked, and is not replaced by an invalid file', async () => {
    const { model, issues, sdk } = await setUp();
    const kept = await sdk.project.requirements.set(idsFile(FIRE));
    await settled(sdk, model.revision);
    expect(await issues()).toEqual([]);
    await expect(sdk.project.requirements.set('<ids/>')).rejects.toMatchObject({ code: 'invalid-ids' });
    expect(await sdk.project.requirements.get()).toEqual(kept);
    expect((await sdk.model.checks.raiseIssues()).created).toHaveLength(2);
  });

  test('leaves nothing behind when it is replaced and removed', async () => {
    const { model, sdk } = await setUp();
    await sdk.project.requirements.set(idsFile(FIRE));
    await sdk.project.requirements.set(idsFile(TAGGED));
    expect((await settled(sdk, model.revision)).report.specifications[0].name).toBe('Described rooms');
    await sdk.project.requirements.delete();
    await expect(sdk.model.checks.latest()).rejects.toMatchObject({ status: 404 });
    const stored = async () => (await service.storedFiles(`v1/projects/${model.project.id}`)).join();
    await expect.poll(stored).not.toMatch(/requirements|check/);
  });
});
