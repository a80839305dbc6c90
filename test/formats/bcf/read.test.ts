import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Problem } from '../../../core/problem.ts';
import { openArchive, readTopic } from '../../../formats/bcf/read/archive.ts';
import { globalIdFrom, timeFrom } from '../../../formats/bcf/values.ts';
import { sourceOf } from '../../../formats/zip/source.ts';
import { bcf, camera, comment, components, guid, PNG, topic, unzip, zip } from '../../support/bcf.ts';
import { fullTopic } from '../../support/bcf-full-topic.ts';

async function readAll(bytes) {
  const archive = await openArchive(sourceOf(bytes));
  const readings = await Promise.all(archive.markups.map((markup) => readTopic(archive, markup)));
  return readings.map(({ topic, warnings }) => ({ ...topic, codes: warnings.list.map(({ code }) => code) }));
}
const read = async (files, version?) => (await readAll(bcf(files, version)))[0];
const viewOf = async (view, version?) => (await read(topic(1, { view }), version)).viewpoints[0];
const renamed = (files, rename) =>
  Object.fromEntries(Object.entries(files).map(([name, file]) => [rename(name), file]));
const ids = (...names) => names.map((id) => ({ id }));

describe('archives as tools pack them', () => {
  const files = topic(1, { view: camera(), after: comment(2, 'Tür') });

  test.each([
    ['one folder deeper', renamed(files, (name) => `export/${name}`)],
    ['with names in capitals', renamed(files, (name) => name.toUpperCase())],
    ['with backslashes', renamed(files, (name) => name.replace('/', '\\'))],
    [
      'without a list of viewpoints',
      { ...files, [`${guid(1)}/markup.bcf`]: files[`${guid(1)}/markup.bcf`].replace(/<Viewpoints.*Viewpoints>/, '') },
    ],
    [
      'in UTF-16',
      { ...files, [`${guid(1)}/markup.bcf`]: Buffer.from(`\ufeff${files[`${guid(1)}/markup.bcf`]}`, 'utf16le') },
    ],
  ])('%s', async (_, packed) => {
    expect(await readAll(zip(packed))).toMatchObject([
      {
        id: guid(1),
        codes: [],
        comments: [{ text: 'Tür' }],
        viewpoints: [{ camera: { fieldOfView: 50 }, snapshot: { size: PNG.length } }],
      },
    ]);
  });

  test('a missing snapshot or a broken viewpoint is a warning', async () => {
    const { [`${guid(1)}/snapshot.png`]: _, ...rest } = files;
    const reading = await read({ ...rest, [`${guid(1)}/viewpoint.bcfv`]: '<VisualizationInfo>' });
    expect(reading).toMatchObject({ fields: { title: 'Topic 1' }, codes: ['missing-file', 'unreadable-file'] });
  });

  test('a document is found though its name was packed in a code page', async () => {
    const inside = '<DocumentReference><ReferencedDocument>../Tür.pdf</ReferencedDocument></DocumentReference>';
    const packed = Buffer.from(zip({ ...topic(1, { inside }), 'T#r.pdf': 'x' })).toString('latin1');
    const archive = await openArchive(sourceOf(Buffer.from(packed.replaceAll('T#r', 'T\x81r'), 'latin1')));
    await readTopic(archive, archive.markups[0]);
    expect([...archive.attachments.values()]).toMatchObject([{ filename: 'Tür.pdf' }]);
  });

  test('a topic brings at most 1,000 viewpoints', async () => {
    const listing = (count) =>
      read(topic(1, { after: Array.from({ length: count }, (_, n) => `<Viewpoints Guid="${guid(n)}"/>`).join('') }));
    expect(await listing(1000)).toMatchObject({ codes: [], viewpoints: { length: 1000 } });
    expect(await listing(1001)).toMatchObject({ codes: ['too-large'], viewpoints: { length: 1000 } });
  });

  test('one file cannot be unpacked without end', async () => {
    const bytes = Buffer.from(zip({ ...topic(1), 'large.png': 'x' }));
    bytes.writeUInt32LE(90_000_000, bytes.lastIndexOf('PK\x01\x02') + 24);
    const file = (await openArchive(sourceOf(bytes))).files.atPath('large.png');
    for (const _ of [1, 2, 3]) file.stream();
    expect(() => file.stream()).toThrow(/300 MB/);
  });

  test('the extension schema of 2.x gives the allowed values', async () => {
    const schema =
      '<xs:schema><xs:redefine><xs:simpleType name="TopicLabel"><xs:restriction><xs:enumeration value="Fire"/></xs:restriction></xs:simpleType></xs:redefine></xs:schema>';
    const project = '<ProjectExtension><ExtensionSchema>own.xsd</ExtensionSchema></ProjectExtension>';
    const { extensions } = await openArchive(sourceOf(bcf({ 'project.bcfp': project, 'own.xsd': schema })));
    expect(extensions).toMatchObject({ labels: ['Fire'], statuses: [] });
  });
});

describe('values', () => {
  test.each([
    ['2020-01-02T03:04:05', '2020-01-02T03:04:05.000Z'],
    ['2020-01-02T03:04:05.1234567+0130', '2020-01-02T01:34:05.123Z'],
    ['2020-01-02 03:04-02', '2020-01-02T05:04:00.000Z'],
    ['2020-01-02', '2020-01-02T00:00:00.000Z'],
    ['2020-02-30T00:00:00Z', undefined],
    ['01/02/2020', undefined],
  ])('the time %s', (written, time) => expect(timeFrom(written)).toBe(time));

  test('a UUID stands for its GlobalId', () => {
    expect(globalIdFrom('{FFFFFFFF-FFFF-FFFF-FFFF-FFFFFFFFFFFF}')).toBe(`3${'$'.repeat(21)}`);
    expect(globalIdFrom('00000000-0000-0000-0000-00000000004a')).toBe(`${'0'.repeat(20)}1A`);
  });

  test('a date that cannot be read neither sets nor clears the field', async () => {
    const { fields, codes } = await read(topic(1, { inside: '<DueDate>01/02/2020</DueDate>' }));
    expect([Object.hasOwn(fields, 'due'), codes]).toEqual([false, ['bad-date']]);
  });

  test('text at the limit is kept, and longer text cut with a warning', async () => {
    const described = (bytes) => read(topic(1, { inside: `<Description>${'é'.repeat(bytes / 2)}</Description>` }));
    expect((await described(65_536)).codes).toEqual([]);
    expect(await described(65_538)).toMatchObject({ codes: ['text-cut'], fields: { description: 'é'.repeat(32_768) } });
  });

  test('what lacks a GUID gets the same id every time, and a repeated one loses no comment', async () => {
    const markup = `<Markup><Topic Guid="7"><Title>T</Title></Topic><Comment><Author>a</Author><Comment>one</Comment></Comment>${comment(2, 'two')}${comment(2, 'three')}</Markup>`;
    const reading = await read({ 'a/markup.bcf': markup });
    expect(await read({ 'a/markup.bcf': markup })).toEqual(reading);
    expect(reading.codes).toEqual(['bad-guid']);
    expect(new Set(reading.comments.map(({ id }) => id)).size).toBe(3);
  });

  test('entities are not expanded', async () => {
    const markup = `<!DOCTYPE Markup [<!ENTITY x SYSTEM "bcf.version">]>${topic(1, { title: '&x;' })[`${guid(1)}/markup.bcf`]}`;
    expect((await read({ 'a/markup.bcf': markup })).fields.title).toBe('&x;');
  });
});

describe('viewpoints', () => {
  test("2.0's one list of components", async () => {
    const list =
      '<Component IfcGuid="a" Selected="True"/><Component IfcGuid="b" Visible="0"/><Component IfcGuid="c" Color="ff0000"/>';
    expect(await viewOf(`<Components>${list}</Components>`, '2.0')).toMatchObject({
      selection: ids('a'),
      visibility: { default: true, exceptions: ids('b') },
      coloring: [{ color: 'FF0000', components: ids('c') }],
    });
    const alone = await viewOf('<Components><Component IfcGuid="a" Visible="true"/></Components>', '2.0');
    expect(alone.visibility).toEqual({ default: false, exceptions: ids('a') });
  });

  test.each([
    ['2.1', '', true],
    ['2.1', components('a'), false],
    ['3.0', '', false],
  ])('%s without DefaultVisibility and with the exceptions "%s"', async (version, exceptions, shown) => {
    const { visibility } = await viewOf(
      `<Components><Visibility><Exceptions>${exceptions}</Exceptions></Visibility></Components>`,
      version,
    );
    expect(visibility.default).toBe(shown);
  });

  test('a decimal comma is read, and a camera without numbers left out', async () => {
    expect((await viewOf(camera().replace('1.5', '1,5'))).camera.position).toEqual([1.5, -2, 3]);
    const reading = await read(topic(1, { view: camera().replace('1.5', 'NaN') }));
    expect([reading.viewpoints[0].camera, reading.codes]).toEqual([undefined, ['bad-geometry']]);
  });
});

test('a file with any piece cut out of it, packed or not, is read or refused with a problem', async () => {
  const files = unzip(fullTopic);
  const cut = (bytes, at, length) =>
    Buffer.concat([bytes.subarray(0, at % bytes.length), bytes.subarray((at % bytes.length) + length)]);
  const names = fc.constantFrom('', ...Object.keys(files));
  await fc.assert(
    fc.asyncProperty(names, fc.nat(), fc.nat(60), async (name, at, length) => {
      const damaged = name ? zip({ ...files, [name]: cut(files[name], at, length) }) : cut(fullTopic, at, length);
      await readAll(damaged).catch((error) => expect(error).toBeInstanceOf(Problem));
    }),
    { seed: 1, numRuns: 150 },
  );
});
