import { randomBytes } from 'node:crypto';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { beforeEach, expect, test } from 'vitest';
import { LIMITS } from '../../core/limits.ts';
import { bcf, topic, zip } from '../support/bcf.ts';
import { attribute, entity, idsFile, specification } from '../support/ids-files.ts';
import { BUILDING, ifc } from '../support/ifc.ts';
import { MiB, times, useCappedService } from './support.ts';

const service = useCappedService();
let model;
beforeEach(async () => {
  model ??= await service.model(ifc(BUILDING));
});

const tooLarge = (limit) => ({ code: 'too-large', detail: expect.stringContaining(limit) });

/** A zip of a building that unpacks to exactly this size, with blanks before its last record. */
function paddedBuilding(size) {
  const [head, tail] = ifc(BUILDING).split(/(?=#7=)/);
  const padding = size - head.length - tail.length;
  const blanks = Buffer.alloc(MiB, ' ');
  const pieces = [head, blanks.subarray(0, padding % MiB), ...times(Math.floor(padding / MiB), () => blanks)];
  // After a full flush a deflated piece stands alone, and so can be repeated.
  const flushed = (piece) => deflateRawSync(piece, { finishFlush: constants.Z_FULL_FLUSH });
  const flushedBlanks = flushed(blanks);
  const deflated = [
    ...pieces.map((piece) => (piece === blanks ? flushedBlanks : flushed(piece))),
    deflateRawSync(tail),
  ];
  const checksum = [...pieces, tail].reduce((sum, piece) => crc32(piece, sum), 0);
  const bytes = Buffer.from(zip({ 'model.ifc': Buffer.concat(deflated) }, { level: 0 }));
  for (const methodAt of [8, bytes.lastIndexOf('PK\x01\x02') + 10]) {
    bytes.writeUInt16LE(8, methodAt);
    bytes.writeUInt32LE(checksum, methodAt + 6);
    bytes.writeUInt32LE(size, methodAt + 14);
  }
  return bytes;
}

test('an IFC file may be 1 GiB unzipped, and no more', { timeout: 200_000 }, async () => {
  const largest = await service.model(paddedBuilding(LIMITS.ifcBytes));
  expect((await service.revise(largest, paddedBuilding(LIMITS.ifcBytes + 1))).error).toMatchObject(tooLarge('1 GiB'));
  const { revision, nodes } = await service.get(`${largest.path}/structure`);
  expect([revision, nodes.at(-1).parent]).toEqual([largest.revision, nodes[1].id]);
  await service.delete(largest.path);
});

test('lists may be nested 32 deep, and no deeper', async () => {
  const nested = (depth) => ifc(`${BUILDING}#9=IFCCARTESIANPOINT(${'('.repeat(depth)}1.${')'.repeat(depth)});`);
  const deepest = await service.model(nested(32));
  expect((await service.revise(deepest, nested(33))).error).toMatchObject(tooLarge('32'));
});

test('a BCF file may be 100 MB, and no more', async () => {
  const { path } = await service.project();
  const drawing = randomBytes(LIMITS.bcfBytes);
  const inside = '<DocumentReference><ReferencedDocument>../drawing.pdf</ReferencedDocument></DocumentReference>';
  const around = (length) =>
    bcf({ ...topic(1, { inside }), 'drawing.pdf': drawing.subarray(0, length) }, '2.1', { level: 0 });
  const room = LIMITS.bcfBytes - around(0).length;
  expect(await service.problem('POST', `${path}/bcf`, { body: around(room + 1) })).toMatchObject(tooLarge('100 MB'));
  expect(await service.post(`${path}/bcf`, around(room))).toMatchObject({ added: 1 });
});

const SPECIFICATION = specification(entity('IFCBUILDINGSTOREY'), attribute('Description'));

test.for([
  ['sheet', `GlobalId\n${`${' '.repeat(9999)}\n`.repeat(1999)}`.padEnd(LIMITS.sheetBytes), { edits: 0 }],
  ['checks', idsFile(SPECIFICATION).padEnd(LIMITS.idsBytes), { status: 'fail' }],
])('a file for /%s may be 20 MB, and no more', async ([route, largest, answer]) => {
  const path = `${model.path}/${route}`;
  expect(await service.problem('POST', path, { body: `${largest} ` })).toMatchObject(tooLarge('20 MB'));
  expect(await service.post(path, largest)).toMatchObject(answer);
});

test.for([
  ['sheet', 'empty cells in one row', () => `GlobalId\n${','.repeat(19_000_000)}`],
  ['sheet', 'columns', () => `GlobalId${',a.b'.repeat(4_900_000)}`],
  ['sheet', 'unknown objects', () => `GlobalId,a.b${'\nx,y'.repeat(4_900_000)}`],
  ['checks', 'elements', () => idsFile('<a/>'.repeat(4_900_000))],
  ['checks', 'attributes', () => idsFile(`<a${times(1_500_000, (n) => ` a${n}=""`).join('')}/>`)],
  ['checks', 'entities', () => idsFile(`<a>${'&lt;'.repeat(4_900_000)}</a>`)],
  [
    'checks',
    'entities in many values',
    () => idsFile(`<simpleValue>${'&lt;'.repeat(100_000)}</simpleValue>`.repeat(49)),
  ],
  ['checks', 'line ends', () => idsFile(`<a b="${'\r'.repeat(19_000_000)}"/>`)],
  ['checks', 'open elements', () => idsFile('<a>'.repeat(6_000_000))],
])('a file for /%s with millions of %s is refused, and the service lives', async ([route, , file]) => {
  const { status } = await service.problem('POST', `${model.path}/${route}`, { body: file() });
  expect([413, 422]).toContain(status);
  expect(await service.list(`${model.path}/edits`)).toEqual([]);
});

test.for([
  ['attributes', () => `<a${times(700_000, (n) => ` a${n}=""`).join('')}/>`, 'skipped'],
  ['instructions', () => '<?a?>'.repeat(1_600_000), 'skipped'],
  ['entities', () => `<Description>${'&lt;'.repeat(2_000_000)}</Description>`, 'skipped'],
  ['bare ampersands', () => `<Description>${'&'.repeat(8_000_000)}</Description>`, 'skipped'],
  ['returns', () => '\r'.repeat(8_000_000), 'skipped'],
])('a BCF topic with millions of %s leaves the others whole', async ([, inside, outcome]) => {
  const { path } = await service.project();
  const { topics } = await service.post(`${path}/bcf`, bcf({ ...topic(1, { inside: inside() }), ...topic(2) }));
  expect(topics).toMatchObject([{ outcome }, { outcome: 'added' }]);
});
