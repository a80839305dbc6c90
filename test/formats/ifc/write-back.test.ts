import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { checkValue } from '../../../core/edits/check.ts';
import { propertyIn, withEdits } from '../../../core/edits/overlay.ts';
import { propertyKey } from '../../../core/edits/resolve.ts';
import { Problem, resultOrProblem } from '../../../core/problem.ts';
import { openIfcContent } from '../../../formats/ifc/reading/content.ts';
import { planPatches } from '../../../formats/ifc/write-back/plan.ts';
import { patchedFile } from '../../../formats/ifc/write-back/stream.ts';
import { sourceOf } from '../../../formats/zip/source.ts';
import { BUILDING, ifc, read, utf16, valuesOf } from '../../support/ifc.ts';
import { anyModel, PROPERTY_NAMES, SET_NAMES } from '../../support/ifc-models.ts';
import { id } from '../../support/small-house.ts';

async function written(input, edits, chunk?) {
  const bytes = Buffer.from(input);
  const steps = planPatches((await read(bytes)).file, edits, '00000000-0000-4000-8000-000000000000');
  let step = steps.next();
  while (!step.done) step = steps.next();
  const { size, chunks } = patchedFile(await openIfcContent(sourceOf(bytes, chunk)), step.value);
  const output = Buffer.concat(await Array.fromAsync(chunks, (piece) => Buffer.from(piece)));
  expect(size ?? output.length).toBe(output.length);
  return output;
}

/** The lines that went, and those that came, without their GlobalIds. */
async function differenceOf(text, edits) {
  const lines = (whole) => whole.replace(/'[\w$]{22}'/g, '@').split('\n');
  const [before, after] = [lines(text), lines(String(await written(text, edits)))];
  return { went: before.filter((line) => !after.includes(line)), came: after.filter((line) => !before.includes(line)) };
}

const edit = (object, name, value, rest = {}) => ({
  object: id(object),
  set: 'Set',
  name,
  value,
  type: 'IfcLabel',
  kind: 'single',
  ...rest,
});

const walls = (related, schema?, more = '') =>
  ifc(
    `${BUILDING}
#10=IFCWALL(@A,'Ä',$,$,$,$,$,$);
#11=IFCWALL(@B,'B',$,$,$,$,$,$);
#12= IfcPropertySingleValue( 'Mark', /* kept */ 'Größe', IFCLABEL('old'), $);
#13=IFCPROPERTYSET(@,'Set',$,(#12));
#14=IFCRELDEFINESBYPROPERTIES(@,$,$,(${related}),#13);${more}`,
    schema,
  );

test.each([
  ['Windows-1252 with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
  ['UTF-8 with a byte-order mark', (text) => Buffer.from(`\ufeff${text}`)],
  ['UTF-16', utf16],
  ['UTF-16, big-endian', (text) => utf16(text, 'be')],
])("in %s, a value of one's own changes and no other byte", async (_, save) => {
  const text = walls('#10');
  const wanted = save(text.replace("'old'", "'T\\X2\\00FC\\X0\\r'"));
  expect(await written(save(text), [edit('A', 'Mark', 'Tür')], 7)).toEqual(wanted);
  expect(await written(zipSync({ 'm.ifc': save(text) }), [edit('A', 'Mark', 'Tür')])).toEqual(wanted);
  expect(await written(save(text), [])).toEqual(save(text));
});

test("new records follow the last, with the file's line ends", async () => {
  const output = String(await written(walls('#10').replaceAll('\n', '\r\n'), [edit('B', 'Mark', 'new')]));
  expect(output).toMatch(/#13\);\r\n#15=.*;\r\n#16=.*;\r\n#17=.*;\r\nENDSEC;/);
});

test('a shared set and its property are copied before they change', async () => {
  expect(await differenceOf(walls('#10,#11'), [edit('A', 'Mark', 'new')])).toEqual({
    went: ['#14=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#10,#11),#13);'],
    came: [
      '#14=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#11),#13);',
      "#15=IFCPROPERTYSINGLEVALUE('Mark','Größe',IFCLABEL('new'),$);",
      "#16=IFCPROPERTYSET(@,$,'Set',$,(#15));",
      '#17=IFCRELDEFINESBYPROPERTIES(@,$,$,$,(#10),#16);',
    ],
  });
});

test('an edit to the value that the file has changes nothing, unless that value is about to leave with its type', async () => {
  const type = "\n#15=IFCWALLTYPE(@Type,'Type',$,$,(#13),$,$,$,$);\n#16=IFCRELDEFINESBYTYPE(@,$,$,(#11),#15);";
  const text = walls('#10', 'IFC4', type);
  const undone = [edit('A', 'Mark', 'old'), edit('B', 'Mark', 'old')];
  expect(String(await written(text, undone))).toBe(text);
  const { named } = await read(await written(text, [...undone, edit('Type', 'Mark', 'new')]));
  expect([named.Ä, named.B, named.Type].map((object) => object.sets.Set.Mark.value)).toEqual(['old', 'old', 'new']);
});

test('the last property takes its set with it, and all that relates the set', async () => {
  const template = "\n#15=IFCPROPERTYSETTEMPLATE(@,'Set',$,$,$,());\n#16=IFCRELDEFINESBYTEMPLATE(@,$,$,(#13),#15);";
  const { went, came } = await differenceOf(walls('#10', 'IFC4', template), [
    edit('A', 'Mark', null, { remove: true }),
  ]);
  expect([went.map((line) => line.slice(0, 3)), came]).toEqual([['#12', '#13', '#14', '#16'], []]);
});

test('a property that a material has too is copied', async () => {
  const material = "\n#15=IFCMATERIAL('Oak',$,$);\n#16=IFCMATERIALPROPERTIES('M',$,(#12),#15);";
  expect((await differenceOf(walls('#10', 'IFC4', material), [edit('A', 'Mark', 'new')])).went).toEqual([
    "#13=IFCPROPERTYSET(@,$,'Set',$,(#12));",
  ]);
});

test('a new record never takes a number that something already refers to', async () => {
  const { named } = await read(await written(walls('#10').replace('(#12)', '(#12,#15)'), [edit('B', 'Other', 'new')]));
  expect([valuesOf(named.Ä), valuesOf(named.B)]).toEqual([{ Set: { Mark: 'old' } }, { Set: { Other: 'new' } }]);
});

test('a broken record is written anew when it changes', async () => {
  const { named, codes } = await read(
    await written(walls('#10').replace("'old'), $)", "'old), $)"), [edit('A', 'Mark', 'new')]),
  );
  expect([valuesOf(named.Ä), codes]).toEqual([{ Set: { Mark: 'new' } }, ['no-container', 'no-container']]);
});

test('a broken relationship that loses one object and is redirected for the other is written once', async () => {
  const more = '\n#15=IFCRELDEFINESBYPROPERTIES(@,$,$,(#5),#13);';
  const text = walls('#10,#11', 'IFC4', more).replace('$,(#10,#11)', ',(#10,#11)');
  const { named } = await read(await written(text, [edit('A', 'Mark', 'a'), edit('B', 'Mark', 'b')]));
  expect([named.Ä, named.B, named.Ground].map((object) => object.sets.Set.Mark.value)).toEqual(['a', 'b', 'old']);
});

test('new records in IFC2X3 have an owner history, even where the file had none', async () => {
  const { records } = (await read(await written(walls('#10', 'IFC2X3'), [edit('B', 'Mark', 'new')]))).file;
  const roots = records.entities(records.idsOf('IfcRoot', 14));
  expect(roots.map((root) => records.classOf(root.ref('OwnerHistory'))?.name)).toEqual([
    'IfcOwnerHistory',
    'IfcOwnerHistory',
  ]);
});

test.each([
  ['IFC2X3', { kind: 'quantity', type: 'IfcAreaMeasure', value: 1e-7 }, "IFCQUANTITYAREA('N',$,$,1.E-7)"],
  ['IFC4', { kind: 'quantity', type: 'IfcCountMeasure', value: 3 }, "IFCQUANTITYCOUNT('N',$,$,3.,$)"],
  ['IFC4X3', { kind: 'quantity', type: 'IfcCountMeasure', value: 3 }, "IFCQUANTITYCOUNT('N',$,$,3,$)"],
  ['IFC4', { type: 'IfcLogical', value: 'UNKNOWN' }, "IFCPROPERTYSINGLEVALUE('N',$,IFCLOGICAL(.U.),$)"],
  ['IFC4', { kind: 'enumerated', value: ['A'] }, "IFCPROPERTYENUMERATEDVALUE('N',$,(IFCLABEL('A')),$)"],
  ['IFC4', { kind: 'list', value: null }, "IFCPROPERTYLISTVALUE('N',$,$,$)"],
  ['IFC2X3', { kind: 'list', value: null }, "IFCPROPERTYSINGLEVALUE('N',$,$,$)"],
  ['IFC2X3', { type: 'IfcDate', value: '2027-01-31' }, "IFCPROPERTYSINGLEVALUE('N',$,IFCTEXT('2027-01-31'),$)"],
  [
    'IFC4',
    { kind: 'bounded', type: 'IfcInteger', value: { lower: 1, upper: null } },
    "IFCPROPERTYBOUNDEDVALUE('N',$,$,IFCINTEGER(1),$,$)",
  ],
])('in %s, %j is written as the schema wants it', async (schema, value, record) => {
  expect((await differenceOf(walls('#10', schema), [edit('B', 'N', null, value)])).came[0]).toBe(`#15=${record};`);
});

const anyProposal = fc.record({
  owner: fc.nat(),
  set: fc.constantFrom(...SET_NAMES, "New 'set'"),
  name: fc.constantFrom(...PROPERTY_NAMES, '__proto__'),
  remove: fc.nat(3).map((n) => n === 0),
  text: fc.string({ unit: 'binary', maxLength: 5 }),
  number: fc.double({ min: 0, max: 1e30, noNaN: true }),
  first: fc.nat(),
});

/** The proposal with the first of several values that the property takes. */
function accepted(file, all, { owner, set, name, remove, text, number, first }) {
  const object = all[owner % all.length];
  const base = { id: 'edit', state: 'pending', object: object.id, set, name };
  if (remove)
    return propertyIn(file.objects.read(file.objects.recordOf(object.id)).own, set, name) ? [{ ...base, remove }] : [];
  const context = {
    schema: file.schema,
    existing: propertyIn(object.sets, set, name),
    amongQuantities: set.startsWith('Qto_') && set in object.sets,
  };
  const values = [
    { value: text },
    { value: number },
    { value: number, type: 'IfcAreaMeasure' },
    { value: true },
    { value: null },
    { value: ['y'] },
    { value: [7, 8] },
    { value: { lower: null, upper: number } },
  ];
  const checked = values.map((_, at) =>
    resultOrProblem(() => checkValue({ set, name, ...values[(first + at) % values.length] }, context)),
  );
  return checked
    .filter((value) => !(value instanceof Problem))
    .slice(0, 1)
    .map((value) => ({ ...base, ...value }));
}

/** A quantity that joins a property set becomes a single value. */
const shown = (object) => ({
  ...object,
  sets: valuesOf(object),
  types: Object.values(object.sets)
    .flatMap(Object.values)
    .filter(({ value }) => value !== null)
    .map(({ type, kind }) => `${type} ${kind === 'quantity' ? 'single' : kind}`)
    .sort(),
});

function expectTidy({ records }) {
  const referred = new Set([...records.idsOf(() => true)].flatMap((record) => records.references(record)));
  for (const entity of records.entities(records.idsOf('IfcRoot'))) expect(entity.values).not.toContainEqual([]);
  const globalIds = records.entities(records.idsOf('IfcRoot')).map((root) => root.text('GlobalId'));
  expect(new Set(globalIds.filter((globalId) => /^[0-3][\w$]{21}$/.test(globalId))).size).toBe(globalIds.length);
  return [...records.idsOf(({ name }) => /^Ifc(Property(Set|\w+Value)|\w*Quantity\w*)$/.test(name))].filter(
    (record) => !referred.has(record),
  );
}

test('any edits, written and read again, give the same values and touch no other object', async () => {
  await fc.assert(
    fc.asyncProperty(
      anyModel(),
      fc.array(anyProposal, { minLength: 1, maxLength: 40, size: 'max' }),
      async (text, proposals) => {
        const { file, all } = await read(text);
        const edits = [
          ...new Map(
            proposals.flatMap((proposal) => accepted(file, all, proposal)).map((one) => [propertyKey(one), one]),
          ).values(),
        ];
        const editsOf = (owner) => edits.filter(({ object }) => object === owner);
        const wanted = all.map((object) => withEdits(file.objects.read(file.objects.recordOf(object.id)), editsOf));

        const after = await read(await written(text, edits, 97));
        expect(after.all.map(shown)).toEqual(wanted.map(shown));
        expect(after.codes.filter((code) => code !== 'duplicate-set')).toEqual([]);
        expect(expectTidy(after.file)).toEqual(expectTidy(file));
      },
    ),
    { seed: Number(process.env.FUZZ_SEED ?? 8), numRuns: Number(process.env.FUZZ_RUNS ?? 200) },
  );
});
