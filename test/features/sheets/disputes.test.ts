import { unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { member } from '../../support/sdk-clients.ts';
import { useService } from '../../support/service.ts';
import { id, ratedWalls, smallHouse } from '../../support/small-house.ts';
import { hasLibreOffice, savedByLibreOffice } from '../../support/workbooks.ts';

const service = useService();

const [A, B, TYPE] = [id('WallA'), id('WallB'), id('WallType')];
const RATING = 'Pset_WallCommon.FireRating';
const SETTLE = { settleConflicts: true };

async function setUp(file = ratedWalls({ WallA: 'EI30', WallB: 'EI30' })) {
  const model = await service.model(file);
  const { sheets } = (await member(service, model, 'sam')).model;
  let count = 0;
  /** Each edit gets a greater id than the one before, so the latest shows. */
  const edit = async (user, value, more = {}) => {
    const edits = [
      {
        id: `00000000-0000-4000-8000-${String(++count).padStart(12, '0')}`,
        ...{ object: A, set: 'Pset_WallCommon', name: 'FireRating', value, replaces: [], ...more },
      },
    ];
    const { token } = await service.grant(model.project, user, 'editor');
    return (await service.post(`${model.path}/edits`, { edits }, token)).edits[0].id;
  };
  return {
    model,
    sheets,
    edit,
    dispute: async (more?) => [await edit('ana', 'EI60', more), await edit('ben', 'EI90', more)],
    csv: async (options?) => (await sheets.export({ class: 'IfcWall', ...options })).text(),
    live: async () => (await service.list(`${model.path}/edits`)).map(({ value, state }) => `${value} ${state}`),
  };
}

describe('an export', () => {
  test('names rival edits in a last column, and comes back as no change', async () => {
    const { csv, dispute, sheets, live } = await setUp();
    await dispute();
    const sheet = await csv();
    expect(sheet.split('\r\n')).toEqual([
      `GlobalId,Class,Name,Storey,Version,${RATING},Conflicts`,
      expect.stringContaining(`,EI90,${RATING} is disputed: EI60 by ana / EI90 by ben / EI30 in the file`),
      expect.stringMatching(/,EI30,$/),
      '',
    ]);
    expect(await sheets.import(sheet, SETTLE)).toMatchObject({ edits: 0, skipped: [], ignoredColumns: [] });
    expect(await live()).toEqual(['EI60 conflict', 'EI90 conflict']);
    expect(await csv({ sets: ['Other'] })).not.toContain('Conflicts');
  });

  test('marks a disputed removal, and not edits that agree', async () => {
    const { csv, edit } = await setUp();
    await edit('ana', 'EI60');
    await edit('ben', 'EI60');
    expect(await csv()).not.toContain('Conflicts');
    await edit('eve', undefined, { remove: true });
    expect(await csv()).toContain(`,,${RATING} is disputed: EI60 by ana / EI60 by ben / no value by eve`);
  });

  test.skipIf(!hasLibreOffice).each([
    ['XLSX', 'xlsx', 'en_US'],
    ['German CSV', 'csv:Text - txt - csv (StarCalc):59,34,1', 'de_DE'],
  ])('as a workbook highlights the cell, and is no change once LibreOffice saves it as %s', async (_, ...saving) => {
    const { model, dispute, edit, sheets } = await setUp();
    await dispute();
    for (const value of [1.25, 2.5]) await edit('ana', value, { set: '=Own', name: 'Width' });
    const parts = unzipSync(await service.download(`${model.path}/sheet?format=xlsx&class=IfcWall`));
    expect(Buffer.from(parts['xl/worksheets/sheet1.xml']).toString()).toMatch(
      /s="3"><v>2.5<.*s="4"[^/]*>EI90<.*is disputed/,
    );
    const [saved] = savedByLibreOffice([zipSync(parts)], ...saving);
    expect(await sheets.import(saved, SETTLE)).toMatchObject({ rows: 2, edits: 0, skipped: [], ignoredColumns: [] });
  });
});

describe('a changed cell', () => {
  test.each([
    ['an export', async (csv) => (await csv()).replace('EI90', 'EI120')],
    ['a row without a version', () => `GlobalId,${RATING}\n${A},EI120`],
  ])('of %s joins a conflict, and the reply says so', async (_, changed) => {
    const { csv, dispute, sheets, live } = await setUp();
    await dispute();
    const sheet = await changed(csv);
    const edits = [
      { value: 'EI60', by: 'ana' },
      { value: 'EI90', by: 'ben' },
    ];
    expect(await sheets.import(sheet)).toMatchObject({
      conflicts: 1,
      settled: 0,
      changes: [{ conflict: true, dispute: { edits, file: { value: 'EI30' }, ofType: false } }],
    });
    expect(await live()).toEqual(['EI60 conflict', 'EI90 conflict', 'EI120 conflict']);
  });

  test('settles a conflict that it joined before', async () => {
    const { csv, dispute, sheets, live } = await setUp();
    await dispute();
    const sheet = (await csv()).replace('EI90', 'EI120');
    await sheets.import(sheet);
    expect(await sheets.import(sheet, SETTLE)).toMatchObject({ edits: 1, conflicts: 0, settled: 1 });
    expect(await sheets.import(sheet, SETTLE)).toMatchObject({ edits: 0 });
    expect(await live()).toEqual(['EI120 pending']);
  });

  test("that takes a rival's value is left out, unless it may settle", async () => {
    const { csv, dispute, sheets, live } = await setUp();
    await dispute();
    const sheet = (await csv()).replace('EI90', 'EI60');
    expect(await sheets.import(sheet)).toMatchObject({
      edits: 0,
      skipped: [{ row: 2, column: RATING, disputed: true, detail: expect.stringContaining('EI90 by ben') }],
    });
    expect(await sheets.import(sheet, SETTLE)).toMatchObject({ settled: 1, skipped: [] });
    expect(await live()).toEqual(['EI60 pending']);
  });

  test('does not overrule a file that contradicts an edit, unless asked', async () => {
    const { model, csv, edit, sheets, live } = await setUp();
    await edit('ana', 'EI60');
    await service.revise(model, ratedWalls({ WallA: 'EI45' }));
    const sheet = (await csv()).replace('EI60', 'EI120');
    expect(sheet).toContain('is disputed: EI60 by ana / EI45 in the file');
    await sheets.import(sheet);
    expect(await live()).toEqual(['EI60 conflict', 'EI120 conflict']);
    await sheets.import(sheet, SETTLE);
    expect(await live()).toEqual(['EI120 pending']);
  });

  test("leaves its type's conflict open, which is marked only where it is inherited", async () => {
    const own = { Pset_WallCommon: { FireRating: 'EI30' } };
    const { csv, dispute, sheets, live } = await setUp(
      smallHouse({ walls: { WallA: { typed: true, sets: own }, WallB: { typed: true } } }),
    );
    await dispute({ object: TYPE });
    const sheet = await csv();
    expect(sheet.split('\r\n').map((line) => line.includes('disputed on the type'))).toEqual([
      false,
      false,
      true,
      false,
    ]);
    expect(await sheets.import(sheet.replace('EI90', 'EI120'), SETTLE)).toMatchObject({
      settled: 0,
      changes: [{ object: B, conflict: false, dispute: { ofType: true } }],
    });
    expect(await live()).toEqual(['EI60 conflict', 'EI90 conflict', 'EI120 pending']);
  });

  test('does not replace the rival that is left when the value that it showed is withdrawn', async () => {
    const { model, csv, dispute, sheets, live } = await setUp();
    const [, shown] = await dispute();
    const sheet = (await csv()).replace('EI90', 'EI120');
    await service.post(`${model.path}/edits/withdraw`, { ids: [shown] });
    await sheets.import(sheet);
    expect(await live()).toEqual(['EI60 conflict', 'EI120 conflict']);
  });

  test('keeps the data type of the edits that it joins', async () => {
    const { model, csv, edit, sheets } = await setUp();
    for (const value of [1.5, 2.5]) await edit('ana', value, { set: 'Own', name: 'Width', type: 'IfcLengthMeasure' });
    await sheets.import((await csv()).replace(',2.5,', ',3.5,'));
    expect((await service.list(`${model.path}/edits`))[2]).toMatchObject({ value: 3.5, type: 'IfcLengthMeasure' });
  });

  test.each([{}, SETTLE])(
    'never replaces a settlement or a rival that came after the export, with %o',
    async (options) => {
      const { csv, dispute, edit, sheets, live } = await setUp();
      const replaces = await dispute();
      await edit('ana', 'EI15', { object: B });
      const sheet = (await csv()).replace('EI90', 'EI120').replace('EI15', 'EI180');
      await edit('eve', 'EI75', { replaces });
      await edit('eve', 'EI20', { object: B });
      expect(await sheets.import(sheet, options)).toMatchObject({ edits: 2, conflicts: 2, settled: 0 });
      expect(await live()).toEqual(['EI75 conflict', 'EI20 conflict', 'EI120 conflict', 'EI180 conflict']);
    },
  );
});
