import * as fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { tiledBuilding } from '../../../bench/support/tiling.ts';
import { IfcError } from '../../../formats/ifc/error.ts';
import { memoryBlobs } from '../../../formats/ifc/memory.ts';
import { ReadContext } from '../../../formats/ifc/reading/context.ts';
import { isAudited, readUntil } from '../../../formats/ifc/reading/phases.ts';
import { BlobStore } from '../../../formats/ifc/store/store.ts';
import { sourceOf } from '../../../formats/zip/source.ts';
import { read, utf16 } from '../../support/ifc.ts';
import { anyModel, dealt } from '../../support/ifc-models.ts';

const TOKEN = /'(?:[^']|'')*'|#\d+|[A-Z_]\w*(?=\()|[^',()=;]+|./g;
const BLANKS = ['', '', '', ' ', '\r\n', '\t', "/* it's #1=(; */", '/**/'];

/** The same records in another order, numbering, layout and letter case. */
function disguised(text, seed, { stride, layout }) {
  const deal = dealt(seed);
  const records = text.match(/^#\d+=.*;$/gm);
  const shuffled = (items) =>
    items
      .map((item) => [deal(2 ** 30), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const numbers = new Map(shuffled(records).map((record, at) => [record.split('=', 1)[0], `#${(at + 1) * stride}`]));
  const rewrite = (token) => {
    const word = numbers.get(token) ?? (layout && token.startsWith('IFC') && deal(2) ? token.toLowerCase() : token);
    return layout ? word + BLANKS[deal(BLANKS.length)] : word;
  };
  const data = shuffled(records).map((record) => record.replace(TOKEN, rewrite));
  return `${text.slice(0, text.indexOf('DATA;'))}DATA;${data.join('')}ENDSEC;END-ISO-10303-21;`;
}

async function meaningOf(input) {
  const { all, codes } = await read(input);
  const byId = (a, b) => (a.id < b.id ? -1 : 1);
  const sorted = (object) => ({
    ...object,
    groups: object.groups.toSorted(byId),
    boundedBy: object.boundedBy?.toSorted(byId),
  });
  return { objects: all.map(sorted).sort(byId), codes };
}

const PACKINGS = [Buffer.from, utf16, (text) => zipSync({ 'm.ifc': Buffer.from(text) })];

test('any order, numbering, layout, packing and chunking of a model reads the same', async () => {
  const disguise = fc.record({ stride: fc.constantFrom(1, 7919, 2 ** 33 + 1), layout: fc.boolean() });
  await fc.assert(
    fc.asyncProperty(
      anyModel({ namesakes: false }),
      fc.nat(),
      disguise,
      fc.constantFrom(...PACKINGS),
      fc.integer({ min: 1, max: 5000 }),
      async (text, seed, options, pack, chunk) => {
        expect(await meaningOf(sourceOf(pack(disguised(text, seed, options)), chunk))).toEqual(await meaningOf(text));
      },
    ),
    { seed: 5, numRuns: 60 },
  );
});

const LARGE = [...tiledBuilding(9 << 20)].join('');

test('a large shuffled file, whose index has to be merged, reads the same', async () => {
  const [shuffled, plain] = [
    await meaningOf(disguised(LARGE, 6, { stride: 4099, layout: false })),
    await meaningOf(LARGE),
  ];
  expect(plain.objects.length).toBeGreaterThan(2000);
  expect(shuffled).toEqual(plain);
});

test.each([
  ['plain', Buffer.from],
  ['zipped', (text) => zipSync({ 'm.ifc': Buffer.from(text) }, { level: 1 })],
])('a %s file whose reading dies after every saved place ends as if it had not', async (_, pack) => {
  const source = sourceOf(pack(LARGE.replaceAll('IFCFACE((#', 'IFCFACE((#99')));
  async function readWith(dies) {
    const [blobs, findings] = [memoryBlobs(), []];
    for (let lives = 1; ; lives++) {
      const context = new ReadContext(new BlobStore(blobs), (number, finding) => (findings[number] ??= finding));
      const start = JSON.stringify(context.state);
      let saved = false;
      for await (const _ of readUntil(isAudited, context, () => source)) {
        if (dies && saved) break;
        saved = JSON.stringify(new ReadContext(new BlobStore(blobs), () => {}).state) !== start;
      }
      const { state } = new ReadContext(new BlobStore(blobs), () => {});
      if (!isAudited(state)) continue;
      const stored = Object.values(state.tables)
        .flat(2)
        .map(([blob]) => Buffer.from(blobs.get(blob)).length);
      return { lives, result: { state, findings, stored } };
    }
  }
  const [interrupted, straight] = [await readWith(true), await readWith(false)];
  expect(interrupted.lives).toBeGreaterThan(4);
  expect(interrupted.result).toEqual(straight.result);
});

const JUNK = [
  ...`'()#;=,$*."\\/\n\0ü`,
  '/*',
  '*/',
  '\\S\\',
  '\\X2\\',
  '#5',
  '#1=',
  '((((',
  '1E999',
  '9'.repeat(400),
  'ENDSEC;',
];

test('a mutated file gives a reading or a named refusal', async () => {
  const mutation = fc.tuple(
    fc.constantFrom(0, 0, 1, 3, 40),
    fc.oneof(
      fc.constantFrom('', ...JUNK),
      fc.nat(60).map((n) => `#${n}`),
    ),
  );
  await fc.assert(
    fc.asyncProperty(
      anyModel(),
      fc.array(mutation, { minLength: 1, maxLength: 12 }),
      fc.nat(),
      async (model, mutations, seed) => {
        const deal = dealt(seed);
        const text = mutations.reduce((whole, [cut, junk]) => {
          const at = deal(whole.length);
          return whole.slice(0, at) + junk + whole.slice(at + cut);
        }, model);
        try {
          const { all, file } = await read(text);
          for (const { id } of all) expect(file.objects.idOf(file.objects.recordOf(id))).toBe(id);
          expect(new Set(all.map(({ id }) => id)).size).toBe(all.length);
        } catch (error) {
          if (!(error instanceof IfcError)) throw error;
        }
      },
    ),
    { seed: Number(process.env.FUZZ_SEED ?? 7), numRuns: Number(process.env.FUZZ_RUNS ?? 400) },
  );
});
