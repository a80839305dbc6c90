import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { areaOf, contains, signedArea } from '../../../geometry/plans/flat/rings.ts';
import { id } from '../../support/small-house.ts';
import { rectangle, Scene } from './scene.ts';
import { draw } from './support.ts';

async function room(shapesOf, options?) {
  const scene = new Scene(options);
  scene.space('Room', scene.storey('Ground', 0), ...[shapesOf(scene)].flat());
  scene.storey('Upper', 3);
  const { spaces, findings } = await draw(scene.text);
  return { ...spaces[0], findings };
}

const withVoid = (s) =>
  s.shape(
    'Body',
    s.extrude(
      `IFCARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,${s.ring(rectangle(0, 0, 6, 4))},(${s.ring(rectangle(1, 1, 2, 2))}))`,
      0,
      2.7,
    ),
  );
const centre = (s, at = [0, 0]) => s.add(`IFCAXIS2PLACEMENT2D(${s.point(at)},$)`);
const curveSet = (s, ...curves) => s.shape('FootPrint', s.add(`IFCGEOMETRICCURVESET((${curves}))`));

describe('a Body', () => {
  test('gives an anticlockwise outline, clockwise holes, and the heights', async () => {
    const space = await room(withVoid);
    expect(space).toMatchObject({ id: id('Room'), storey: id('Ground'), area: 23, bottom: 0, top: 2.7, findings: [] });
    expect(space.polygons.map((polygon) => polygon.map(signedArea))).toEqual([[24, -1]]);
  });

  test.each(['m', 'mm', 'ft'])('in %s, turned and on a national grid, is exact to a millimetre', async (unit) => {
    const space = await room(withVoid, { unit, origin: [32_512_345.678, 5_612_345.678, 412], turn: Math.PI / 2 });
    expect(space.area).toBeCloseTo(23, 2);
    expect(space.bottom).toBeCloseTo(412, 3);
    expect(space.polygons[0][0]).toContainEqual([expect.closeTo(32_512_341.678, 3), expect.closeTo(5_612_351.678, 3)]);
  });

  test('that is round has its area within 1 %', async () => {
    const { area } = await room((s) =>
      s.shape('Body', s.extrude(`IFCCIRCLEPROFILEDEF(.AREA.,$,${centre(s)},5.)`, 0, 3)),
    );
    expect(area / (25 * Math.PI)).toBeGreaterThan(0.99);
    expect(area / (25 * Math.PI)).toBeLessThanOrEqual(1);
  });

  test('that is mapped is scaled and mirrored with its map', async () => {
    const space = await room((s) => {
      const map = s.add(`IFCREPRESENTATIONMAP(${s.axes()},${s.body(rectangle(0, 0, 2, 1), 0, 1)})`);
      const [west, north] = [s.add('IFCDIRECTION((-1.,0.,0.))'), s.add('IFCDIRECTION((0.,1.,0.))')];
      const target = s.add(`IFCCARTESIANTRANSFORMATIONOPERATOR3D(${west},${north},${s.point([10, 0, 0])},2.,$)`);
      return s.shape('Body', s.add(`IFCMAPPEDITEM(${map},${target})`));
    });
    expect(space).toMatchObject({ area: 8, top: 2, label: { point: [8, 1], width: 4, height: 2 } });
  });

  test('of several solids covers what any of them does', async () => {
    const boxes = fc.array(
      fc.tuple(fc.nat(6), fc.nat(6), fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1, max: 4 })),
      { minLength: 1, maxLength: 5 },
    );
    await fc.assert(
      fc.asyncProperty(boxes, fc.nat(359), async (given, degrees) => {
        const solids = (s) => given.map(([x, y, w, h], n) => s.prism(rectangle(x, y, x + w, y + h), 0, 2 + n));
        const space = await room((s) => s.shape('Body', ...solids(s)), { turn: (degrees * Math.PI) / 180 });
        const cells = new Set(
          given.flatMap(([x, y, w, h]) =>
            Array.from({ length: w * h }, (_, n) => `${x + (n % w)} ${y + Math.floor(n / w)}`),
          ),
        );
        expect(space.area).toBeCloseTo(cells.size, 1);
        expect(areaOf(space.polygons)).toBeCloseTo(space.area, 3);
        expect(contains(space.polygons, space.label.point)).toBe(true);
        expect(space.label.width).toBeGreaterThan(0.3);
      }),
      { seed: 7, numRuns: 60 },
    );
  });

  test('has priority over a FootPrint', async () => {
    expect((await room((s) => [s.shape('FootPrint', s.ring(rectangle(0, 0, 9, 9))), withVoid(s)])).area).toBe(23);
  });

  test('that gives nothing is a finding, and the FootPrint is drawn', async () => {
    const space = await room((s) => [s.shape('Body', '#999999'), s.shape('FootPrint', s.ring(rectangle(0, 0, 2, 2)))]);
    expect(space).toMatchObject({ area: 4, findings: [{ code: 'bad-geometry', object: id('Room') }] });
  });
});

describe('a FootPrint', () => {
  test('reaches up to the next storey', async () => {
    expect(await room((s) => s.shape('FootPrint', s.ring(rectangle(0, 0, 2, 2))))).toMatchObject({ bottom: 0, top: 3 });
  });

  const halfDisc = 2 * Math.PI;
  test.each([
    [
      'an inner curve, given first',
      23,
      (s) => curveSet(s, s.ring(rectangle(1, 1, 2, 2)), s.ring(rectangle(0, 0, 6, 4))),
    ],
    ['a polyline that is left open', 24, (s) => s.shape('FootPrint', s.line(rectangle(0, 0, 6, 4)))],
    [
      'loose lines in any direction, with a gap',
      24,
      (s) =>
        curveSet(
          s,
          s.line([
            [6, 4],
            [6, 0],
          ]),
          s.line([
            [0, 0],
            [0, 4],
            [5.999, 4],
          ]),
          s.line([
            [0, 0],
            [6, 0],
          ]),
        ),
    ],
    ['a circle', 4 * Math.PI, (s) => curveSet(s, s.add(`IFCCIRCLE(${centre(s)},2.)`))],
    ['an ellipse', 6 * Math.PI, (s) => curveSet(s, s.add(`IFCELLIPSE(${centre(s)},3.,2.)`))],
    [
      'a filled area',
      23,
      (s) =>
        s.shape(
          'FootPrint',
          s.add(`IFCANNOTATIONFILLAREA(${s.ring(rectangle(0, 0, 6, 4))},(${s.ring(rectangle(1, 1, 2, 2))}))`),
        ),
    ],
    [
      'an indexed curve with an arc',
      16 + halfDisc,
      (s) => {
        const points = s.add('IFCCARTESIANPOINTLIST2D(((0.,0.),(4.,0.),(6.,2.),(4.,4.),(0.,4.)))');
        return s.shape(
          'FootPrint',
          s.add(`IFCINDEXEDPOLYCURVE(${points},(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,4)),IFCLINEINDEX((4,5,1))),.F.)`),
        );
      },
    ],
    [
      'a composite curve with a trimmed circle',
      16 + halfDisc,
      (s) => {
        const circle = s.add(`IFCCIRCLE(${centre(s, [4, 2])},2.)`);
        const arc = s.add(`IFCTRIMMEDCURVE(${circle},(${s.point([4, 0])}),(${s.point([4, 4])}),.T.,.CARTESIAN.)`);
        const segments = [
          arc,
          s.line([
            [4, 4],
            [0, 4],
            [0, 0],
            [4, 0],
          ]),
        ].map((curve) => s.add(`IFCCOMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,${curve})`));
        return s.shape('FootPrint', s.add(`IFCCOMPOSITECURVE((${segments}),.F.)`));
      },
    ],
  ])('may be %s', async (_, area, shapeOf) => {
    expect(Math.abs((await room(shapeOf)).area / area - 1)).toBeLessThan(0.01);
  });

  test("of a storey is the plan's outline", async () => {
    const scene = new Scene();
    scene.storey('Ground', 0, {
      shapes: [curveSet(scene, scene.ring(rectangle(0, 0, 9, 9)), scene.ring(rectangle(3, 3, 6, 6)))],
    });
    expect(areaOf((await draw(scene.text)).on(id('Ground'), 'outline'))).toBe(72);
  });
});

test('a space without a shape is left out, and is no finding', async () => {
  expect(await room(() => [])).toEqual({ findings: [] });
});

test.each([
  ['in lower case', (text) => text.replace(/=IFC\w+/g, (name) => name.toLowerCase())],
  ['with comments and spaces', (text) => text.replace(/^(#\d+)=(\w+)\(/gm, "$1 = $2 ( /* it's #1 */ ")],
  ['wrapped, with Windows line ends', (text) => text.replaceAll(',#', ',\n#').replaceAll('\n', '\r\n')],
  ['with an apostrophe after an escape', (text) => text.replace('.AREA.,$', ".AREA.,'\\S\\' 1'")],
  ['with very large record numbers', (text) => text.replace(/#(\d+)/g, (_, n) => `#${1e9 + n * 1000}`)],
  ['with record numbers past 32 bits', (text) => text.replace(/#(\d+)/g, (_, n) => `#${n * 2 ** 32}`)],
  ['in UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
])('a file saved %s gives the same outline', async (_, save) => {
  const scene = new Scene({ unit: 'mm' });
  scene.space('Room', scene.storey('Ground', 0), withVoid(scene));
  expect((await draw(save(scene.text))).spaces).toEqual([{ ...(await draw(scene.text)).spaces[0], area: 23 }]);
});
