import { inflateSync } from 'node:zlib';
import { unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { cameraAimedAt, fieldOfViewIn } from '../../../formats/bcf/cameras.ts';
import { drawPinPicture } from '../../../formats/bcf/write/pin-picture.ts';
import { listEntries } from '../../../formats/zip/directory.ts';
import { sourceOf } from '../../../formats/zip/source.ts';
import { streamZip } from '../../../formats/zip/write.ts';
import { unzip } from '../../support/bcf.ts';

const pack = async (files) => Buffer.concat(await Array.fromAsync(streamZip(files)));

test('an archive has entries for its folders, and takes streams', async () => {
  async function* streamed() {
    yield Buffer.from('one ');
    yield Buffer.from('two');
  }
  const files = unzip(
    await pack([
      { name: 'a/b/ü.txt', content: streamed() },
      { name: 'a/c.png', content: Buffer.from('three') },
    ]),
  );
  expect(Object.entries(files).map(([name, file]) => [name, String(file)])).toEqual([
    ['a/', ''],
    ['a/b/', ''],
    ['a/b/ü.txt', 'one two'],
    ['a/c.png', 'three'],
  ]);
});

test('an archive of more than 65,535 files can be read', async () => {
  const content = Buffer.from('x');
  const bytes = await pack(Array.from({ length: 66_000 }, (_, n) => ({ name: `${n}.png`, content })));
  expect(await listEntries(sourceOf(bytes))).toHaveLength(66_000);
  expect(unzipSync(bytes, { filter: ({ name }) => name === '65999.png' })).toEqual({ '65999.png': Uint8Array.of(120) });
});

test('an aimed camera looks at the middle of its box, from outside it', () => {
  const { position, direction, up } = cameraAimedAt({ min: [10, 20, 0], max: [14, 30, 3] });
  const distance = Math.hypot(12 - position[0], 25 - position[1], 1.5 - position[2]);
  expect(position.map((value, axis) => value + direction[axis] * distance)).toEqual(
    [12, 25, 1.5].map((value) => expect.closeTo(value)),
  );
  expect(distance).toBeCloseTo(Math.hypot(4, 10, 3));
  expect(direction.reduce((sum, value, axis) => sum + value * up[axis], 0)).toBeCloseTo(0);
});

test('2.1 measures the field of view horizontally', () => {
  const camera = { fieldOfView: 90, aspectRatio: Math.sqrt(3) };
  expect([fieldOfViewIn('3.0', camera), fieldOfViewIn('2.1', camera)]).toEqual([90, expect.closeTo(120)]);
});

test("a pin's picture shows its room, with north up", () => {
  const box = (x0, y0, x1, y1) => [
    [
      [
        [x0, y0],
        [x1, y0],
        [x1, y1],
        [x0, y1],
      ],
    ],
  ];
  const drawing = {
    spaces: [
      { id: 'here', polygons: box(-2, -2, 2, 2) },
      { id: 'east', polygons: box(2, -2, 90, 2) },
    ],
    stairs: [],
    elements: [{ id: 'north wall', polygons: box(-2, 2, 2, 3) }],
  };
  const png = Buffer.from(drawPinPicture({ model: 'm', space: 'here' }, { min: [-2, -2, 0], max: [2, 2, 3] }, drawing));
  const rows = inflateSync(png.subarray(png.indexOf('IDAT') + 4));
  const colorAt = (x, y) => {
    const at = png.indexOf('PLTE') + 4 + 3 * (rows[y * 241 + 1 + x / 2] >> 4);
    return png.toString('hex', at, at + 3);
  };
  expect([colorAt(240, 180), colorAt(478, 180), colorAt(240, 80), colorAt(240, 280), colorAt(0, 181)]).toEqual([
    'ffe2bd',
    'eef1f4',
    '3b4450',
    'ffffff',
    'ffffff',
  ]);
});
