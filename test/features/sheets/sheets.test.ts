import { existsSync, readFileSync } from 'node:fs';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls, smallHouse } from '../../support/small-house.ts';
import { hasLibreOffice, savedByLibreOffice } from '../../support/workbooks.ts';

const service = useService();

const [A, B] = [id('WallA'), id('WallB')];
const RATING = 'Pset_WallCommon.FireRating';
const DUPLEX = '../shared/data/models/duplex_arch_rev_20110907.ifc';

async function setUp(file = ratedWalls({ WallA: 'EI30', WallB: 'EI30' })) {
  const model = await service.model(file);
  const { sheets } = (await member(service, model, 'ana')).model;
  return {
    model,
    sheets,
    csv: async (options?) => (await sheets.export({ class: 'IfcWall', ...options })).text(),
    edits: async () =>
      (await service.list(`${model.path}/edits`)).map(({ object, value, state }) => [object, value, state]),
    rate: (object, value) =>
      service.post(`${model.path}/edits`, { edits: [{ object, set: 'Pset_WallCommon', name: 'FireRating', value }] }),
  };
}

const rerated = (csv, object, value) => csv.replace(new RegExp(`^(${object},.*,)[^,\r]*(?=\r)`, 'm'), `$1${value}`);

test('an export has a row for each object, with inherited values and pending edits, and can be narrowed', async () => {
  const walls = { WallA: { sets: { Own: { Mark: 'a' } }, storey: 'Upper' }, WallB: { typed: true } };
  const { csv, rate } = await setUp(smallHouse({ walls }));
  await rate(A, 'EI90');
  expect((await csv()).split('\r\n')).toEqual([
    `GlobalId,Class,Name,Storey,Version,Own.Mark,${RATING},Pset_WallCommon.IsExternal`,
    `${A},IfcWall,WallA,Upper,r1e1,a,EI90,`,
    `${B},IfcWall,WallB,Ground,r1e1,,EI15,true`,
    '',
  ]);
  expect(await csv({ within: id('Upper'), sets: ['Own', 'Other'] })).toBe(
    `GlobalId,Class,Name,Storey,Version,Own.Mark\r\n${A},IfcWall,WallA,Upper,r1e1,a\r\n`,
  );
});

test('a dry run shows the changes, an import makes them, and a repeat makes none', async () => {
  const { csv, sheets, edits } = await setUp();
  const changed = rerated(await csv(), B, 'EI60');
  const change = {
    row: 3,
    column: RATING,
    object: B,
    objectName: 'WallB',
    before: 'EI30',
    value: 'EI60',
    conflict: false,
  };
  expect(await sheets.import(changed, { dryRun: true })).toMatchObject({
    edits: 1,
    rows: 2,
    dryRun: true,
    changes: [change],
  });
  expect(await edits()).toEqual([]);
  expect(await sheets.import(changed)).toMatchObject({ edits: 1, dryRun: false, changes: [change] });
  expect(await sheets.import(changed)).toMatchObject({ edits: 0 });
  expect(await edits()).toEqual([[B, 'EI60', 'pending']]);
});

test('a repeated Idempotency-Key does not overwrite what came in between', async () => {
  const { sheets, edits, rate } = await setUp();
  const send = () => sheets.import(`GlobalId,${RATING}\n${A},EI60`, { idempotencyKey: 'once' });
  const first = await send();
  await rate(A, 'EI90');
  expect(await send()).toEqual(first);
  expect(await edits()).toEqual([[A, 'EI90', 'pending']]);
});

describe("a row's version", () => {
  test('lets it replace what it showed, and conflict with what came later', async () => {
    const { csv, sheets, edits, rate } = await setUp();
    await rate(A, 'EI45');
    const old = await csv();
    await rate(B, 'EI120');
    expect(await sheets.import(old)).toMatchObject({ edits: 0 });
    const both = rerated(rerated(old, A, 'EI60'), B, 'EI90');
    expect(await sheets.import(both)).toMatchObject({
      edits: 2,
      conflicts: 1,
      changes: [{ conflict: false }, { before: 'EI120' }],
    });
    expect(await sheets.import(both)).toMatchObject({ edits: 0 });
    expect(await edits()).toEqual([
      [B, 'EI120', 'conflict'],
      [A, 'EI60', 'pending'],
      [B, 'EI90', 'conflict'],
    ]);
  });

  test('holds across revisions: changed values, new GlobalIds and removed objects', async () => {
    const { model, csv, sheets, edits } = await setUp(ratedWalls({ WallA: 'EI30', WallB: 'EI30', WallC: 'EI30' }));
    const old = await csv();
    const rated = (FireRating) => ({ sets: { Pset_WallCommon: { FireRating } } });
    await service.revise(
      model,
      smallHouse({ walls: { WallA: rated('EI45'), WallB: { ...rated('EI30'), guid: 'NewB' } } }),
    );
    expect(await sheets.import(old)).toMatchObject({ edits: 0 });
    await sheets.import(old.replaceAll('EI30', 'EI60'));
    expect(await edits()).toEqual([
      [A, 'EI60', 'conflict'],
      [id('NewB'), 'EI60', 'pending'],
      [id('WallC'), 'EI60', 'orphaned'],
    ]);
  });

  test('is the present one if it has none', async () => {
    const { sheets, edits, rate } = await setUp();
    await rate(A, 'EI45');
    await sheets.import(`GlobalId,${RATING}\n${A},EI30`);
    expect(await edits()).toEqual([[A, 'EI30', 'pending']]);
  });
});

test('one answer names every bad cell, and nothing is stored', async () => {
  const { model, edits } = await setUp();
  const body = `GLOBALID,Version,${RATING},Pset_WallCommon.Status,Pset_WallCommon.IsExternal
    ${A},,EI60,SHINY,maybe\n${B},r7e0,EI60\nnobody,,EI60\n${B},,${'x'.repeat(70_000)}`;
  const { status, code, errors } = await service.problem('POST', `${model.path}/sheet`, { body });
  expect([status, code]).toEqual([422, 'invalid-sheet']);
  expect(errors.map(({ row, column, detail }) => `${row} ${column}: ${detail}`)).toEqual([
    expect.stringMatching(/^2 Pset_WallCommon.IsExternal: "maybe" is not true or false/),
    expect.stringMatching(/^2 Pset_WallCommon.Status: .*takes one of NEW/),
    expect.stringMatching(/^3 Version: "r7e0" is no version/),
    expect.stringMatching(/^4 GLOBALID: The model has no object "nobody"/),
    expect.stringMatching(/^5 Pset_WallCommon.FireRating: .*64 KiB/),
  ]);
  expect(await edits()).toEqual([]);
});

test('a sheet may make 10,000 edits', async () => {
  const { model, sheets } = await setUp();
  const problem = (body) => service.problem('POST', `${model.path}/sheet`, { body });
  const making = (edits) =>
    `GlobalId${Array.from({ length: edits }, (_, n) => `,S${n % 100}.P${n}`).join('')}\n${A}${',x'.repeat(edits)}`;
  expect(await problem(making(10_001))).toMatchObject({ status: 413, detail: expect.stringContaining('10,000') });
  expect(await sheets.import(making(10_000), { dryRun: true })).toMatchObject({ edits: 10_000 });
});

describe.skipIf(!hasLibreOffice)('saved again by LibreOffice', () => {
  const GERMAN_CSV = 'csv:Text - txt - csv (StarCalc):59,34,1';

  /** The exported workbook with one text changed, as if typed into its cell. */
  async function typedInto({ model }, was, now) {
    const parts = unzipSync(await service.download(`${model.path}/sheet?format=xlsx`));
    const path = 'xl/worksheets/sheet1.xml';
    return zipSync({
      ...parts,
      [path]: Buffer.from(Buffer.from(parts[path]).toString().replace(`>${was}<`, `>${now}<`)),
    });
  }

  test.each([
    ['as XLSX', 'xlsx', 'en_US'],
    ['as German CSV', GERMAN_CSV, 'de_DE'],
  ])('%s, a workbook gives only the edit that was made in it', async (_, filter, locale) => {
    const awkward = { Code: '007', Day: '1-2', Formula: '=1+1', Width: 1.234, Done: true, Mark: 'EI30' };
    const files = [
      smallHouse({ walls: { WallA: { sets: { Own: awkward } } } }),
      ...(existsSync(DUPLEX) ? [readFileSync(DUPLEX)] : []),
    ];
    const models = await Promise.all(files.map((file) => setUp(file)));
    const saved = savedByLibreOffice(
      await Promise.all(models.map((one) => typedInto(one, 'EI30', 'Tür 60'))),
      filter,
      locale,
    );
    if (locale === 'de_DE') expect(saved[0].toString('latin1')).toMatch(/;WAHR;.*;1,234/);
    const replies = await Promise.all(models.map(({ sheets }, n) => sheets.import(saved[n])));
    expect(replies[0].changes).toMatchObject([{ object: A, name: 'Mark', value: 'Tür 60' }]);
    for (const real of replies.slice(1)) expect(real).toMatchObject({ changes: [], rows: 296 });
  });
});
