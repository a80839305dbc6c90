import { describe, expect, test } from 'vitest';
import { areaOf } from '../../../geometry/plans/flat/rings.ts';
import { id } from '../../support/small-house.ts';
import { rectangle, Scene, wallBesideAnAlignment } from './scene.ts';
import { draw } from './support.ts';

const WALL = rectangle(0, 0, 10, 0.2);

async function built(build, options?) {
  const scene = new Scene(options);
  build(scene, scene.storey('Ground', 0), scene.storey('Upper', 3));
  const drawn = await draw(scene.text);
  const areas = (storey) =>
    Object.fromEntries(
      drawn
        .on(id(storey), 'elements')
        .map((one) => [one.id.replace(/^0|0+$/g, ''), Number(areaOf(one.polygons).toFixed(2))]),
    );
  return { ...drawn, areas, ground: drawn.on(id('Ground'), 'elements') };
}

const wall = (s, storey, name = 'Wall', bottom = 0, top = 2.8) =>
  s.element('IFCWALL', name, storey, { shapes: [s.body(WALL, bottom, top)] });

describe('the cut at 1.2 m', () => {
  test.each([0, 0.7])(
    'leaves gaps for the openings that it passes, and sills under windows (turned by %f)',
    async (turn) => {
      const { ground } = await built(
        (s, storey) => {
          const host = wall(s, storey);
          s.opening('Doorway', host, s.body(rectangle(1, 0, 2, 0.2), 0, 2.1));
          s.opening('Window', host, s.body(rectangle(4, -1, 6, 1), 0.9, 2.1));
          s.opening('Fanlight', host, s.body(rectangle(8, -1, 9, 1), 1.5, 2.1));
        },
        { turn },
      );
      const pieces = ground[0].polygons.map((polygon) => areaOf([polygon])).sort();
      expect(pieces).toEqual([0.2, 0.4, 0.8].map((area) => expect.closeTo(area, 2)));
      expect(areaOf(ground[0].sills)).toBeCloseTo(0.4, 2);
    },
  );

  test('shows an element on each storey whose cut it crosses, whichever holds it', async () => {
    const { areas } = await built((s, ground) => {
      wall(s, ground, 'Tall', 0, 6);
      wall(s, ground, 'Low', 0, 1.2);
      wall(s, ground, 'High', 1.3, 2.8);
      wall(s, ground, 'Misfiled', 3, 6);
    });
    expect([areas('Ground'), areas('Upper')]).toEqual([{ Tall: 2 }, { Tall: 2, Misfiled: 2 }]);
  });

  test('keeps to one building', async () => {
    const { areas } = await built((s, ground) => {
      wall(s, ground);
      wall(s, s.storey('Yard', 0, { parent: s.node('IFCBUILDING', 'Annex', s.project) }), 'Other');
    });
    expect([areas('Ground'), areas('Yard')]).toEqual([{ Wall: 2 }, { Other: 2 }]);
  });

  test('shows the halves of a split level together, each at its own height', async () => {
    const { areas } = await built((s, _, upper) => {
      wall(s, s.storey('Low', 0, { parent: upper, composition: 'PARTIAL', elevation: 3 }), 'West', 0, 4);
      wall(s, s.storey('High', 1.5, { parent: upper, composition: 'PARTIAL', elevation: 4.5 }), 'East');
    });
    expect([areas('Upper'), areas('Low')]).toEqual([{ West: 2, East: 2 }, { West: 2 }]);
  });

  test('goes by elevations where all storeys are placed at zero', async () => {
    const scene = new Scene();
    scene.storey('Ground', 0);
    wall(scene, scene.storey('Upper', 0, { elevation: 3 }), 'Wall', 3, 6);
    const { on } = await draw(scene.text);
    expect([on(id('Ground'), 'elements').length, on(id('Upper'), 'elements').length]).toEqual([0, 1]);
  });

  test('draws a wall that is made of parts, with its own openings', async () => {
    const { areas } = await built((s, ground) => {
      const whole = s.element('IFCWALL', 'Wall', ground);
      for (const y of [0, 0.1])
        s.node('IFCBUILDINGELEMENTPART', `Leaf${y * 10}x`, whole, {
          shapes: [s.body(rectangle(0, y, 10, y + 0.1), 0, 3)],
        });
      s.opening('Doorway', whole, s.body(rectangle(1, -1, 2, 1), 0, 2));
    });
    expect(areas('Ground')).toEqual({ Wall: 1.8 });
  });

  test.each([
    [
      'wound either way',
      [
        [1, 2, 6],
        [5, 6, 1],
        [2, 3, 7],
        [6, 7, 2],
        [3, 4, 8],
        [7, 8, 3],
        [4, 1, 5],
        [8, 5, 4],
      ],
    ],
    [
      'with a side missing',
      [
        [1, 2, 6],
        [1, 6, 5],
        [2, 3, 7],
        [2, 7, 6],
        [3, 4, 8],
        [3, 8, 7],
      ],
    ],
    [
      'given twice',
      [1, 2, 3, 4]
        .flatMap((a) => [
          [a, (a % 4) + 1, (a % 4) + 5],
          [a, (a % 4) + 5, a + 4],
        ])
        .flatMap((face) => [face, face.toReversed()]),
    ],
  ])('closes a column whose faces are %s', async (_, faces) => {
    const { areas } = await built((s, ground) => {
      const corners = [0, 3].flatMap((z) => rectangle(0, 0, 1, 1).map(([x, y]) => `(${x}.,${y}.,${z}.)`));
      const mesh = s.add(
        `IFCTRIANGULATEDFACESET(${s.add(`IFCCARTESIANPOINTLIST3D((${corners}))`)},$,$,(${faces.map((face) => `(${face})`)}),$)`,
      );
      s.element('IFCCOLUMN', 'Column', ground, { shapes: [s.shape('Body', mesh)] });
    });
    expect(areas('Ground')).toEqual({ Column: 1 });
  });

  test('takes proxies only in a file without walls', async () => {
    const proxy = (s, ground) =>
      s.element('IFCBUILDINGELEMENTPROXY', 'Proxy', ground, { shapes: [s.body(WALL, 0, 3)] });
    expect((await built(proxy)).areas('Ground')).toEqual({ Proxy: 2 });
    expect((await built((s, ground) => [proxy(s, ground), wall(s, ground)])).areas('Ground')).toEqual({ Wall: 2 });
  });
});

test.each([
  [
    'SINGLE_SWING_LEFT',
    [
      [
        [5, 5],
        [4, 5],
        [5, 6],
      ],
    ],
  ],
  [
    'SINGLE_SWING_RIGHT',
    [
      [
        [5, 6],
        [4, 6],
        [5, 5],
      ],
    ],
  ],
  [
    'DOUBLE_DOOR_SINGLE_SWING',
    [
      [
        [5, 5],
        [4.5, 5],
        [5, 5.5],
      ],
      [
        [5, 6],
        [4.5, 6],
        [5, 5.5],
      ],
    ],
  ],
  ['SLIDING_TO_LEFT', undefined],
])('a %s door has its hinges, and its leaves open and shut', async (operation, leaves) => {
  const { ground } = await built((s, storey) =>
    s.element('IFCDOOR', 'Door', storey, {
      at: [5, 5, 0],
      turn: Math.PI / 2,
      shapes: [s.body(rectangle(0, -0.1, 1, 0), 0, 2)],
      rest: `$,2.,1.,$,.${operation}.,$`,
    }),
  );
  expect(ground[0].swings?.map((line) => [line[0], line[1], line.at(-1)])).toEqual(leaves);
});

describe('a stair', () => {
  const steps = (s, count, y = 0) =>
    s.shape(
      'Body',
      ...Array.from({ length: count }, (_, n) => s.prism(rectangle(n / 4, y, (n + 1) / 4, y + 1), 0, (n + 1) * 0.15)),
    );

  test('of one piece has its treads, and an ascent where it has no Axis; it arrives on the storey above', async () => {
    const { on } = await built((s, ground) => s.element('IFCSTAIR', 'Stair', ground, { shapes: [steps(s, 19)] }));
    const [stair] = on(id('Ground'), 'stairs');
    expect([areaOf(stair.polygons), stair.treads.length, stair.walkingLine]).toEqual([4.75, 19, undefined]);
    expect([stair.ascent[0], stair.ascent.at(-1)]).toEqual([
      [0.125, 0.5],
      [4.625, 0.5],
    ]);
    expect(on(id('Upper'), 'stairs')).toEqual([{ ...stair, arriving: true }]);
  });

  test("that is an assembly is one stair, whose walking line joins its flights' from the bottom up", async () => {
    const { on, ground } = await built((s, storey) => {
      const stair = s.element('IFCSTAIR', 'Stair', storey);
      const flight = () => [
        steps(s, 4),
        s.shape(
          'Axis',
          s.line([
            [0, 0.5],
            [1, 0.5],
          ]),
        ),
      ];
      s.node('IFCSTAIRFLIGHT', 'Second', stair, { at: [1, 2, 0.6], turn: Math.PI, shapes: flight() });
      s.node('IFCSLAB', 'Landing', stair, { shapes: [s.body(rectangle(1, 0, 2, 2), 0.4, 0.6)] });
      s.node('IFCSTAIRFLIGHT', 'First', stair, { shapes: flight() });
      s.node('IFCMEMBER', 'Post', stair, { shapes: [s.body(rectangle(5, 5, 6, 6), 0, 2)] });
    });
    const stairs = on(id('Ground'), 'stairs');
    expect(stairs).toMatchObject([
      {
        id: id('Stair'),
        walkingLine: [
          [0, 0.5],
          [1, 0.5],
          [1, 1.5],
          [0, 1.5],
        ],
      },
    ]);
    expect([areaOf(stairs[0].polygons), ground]).toEqual([4, []]);
  });
});

describe('an element that cannot be meshed is a finding, and the rest is drawn', () => {
  const next = (s) => `#${s.lines.length + 1}`;
  test.each([
    ['a missing record', () => '#999999'],
    [
      'a solid without a depth',
      (s) => s.add(`IFCEXTRUDEDAREASOLID(${s.add(`IFCCIRCLEPROFILEDEF(.AREA.,$,$,$)`)},$,$,$)`),
    ],
    ['a shape that is made of itself', (s) => s.add(`IFCBOOLEANRESULT(.UNION.,${next(s)},${next(s)})`)],
    ['a coordinate out of all bounds', (s) => s.prism(rectangle(0, 0, 1e15, 1), 0, 3)],
    [
      'indices past the points',
      (s) => s.add(`IFCTRIANGULATEDFACESET(${s.add('IFCCARTESIANPOINTLIST3D(((0.,0.,0.)))')},$,$,((7,80000000,9)),$)`),
    ],
    [
      'a shape over the size limit',
      (s) =>
        s.add(
          `IFCTRIANGULATEDFACESET(${s.add(`IFCCARTESIANPOINTLIST3D((${Array(600_000).fill('(0.,0.,0.)')}))`)},$,$,((1,2,3)),$)`,
        ),
    ],
  ])('%s', async (_, itemOf) => {
    const { areas, findings } = await built((s, ground) => {
      wall(s, ground, 'Before');
      s.element('IFCWALL', 'Broken', ground, { shapes: [s.shape('Body', itemOf(s))] });
      wall(s, ground, 'After');
    });
    expect(areas('Ground')).toEqual({ Before: 2, After: 2 });
    expect(findings).toEqual([
      { code: 'bad-geometry', object: id('Broken'), detail: expect.stringContaining('IfcWall Broken') },
    ]);
  });
});

test('an element placed along an alignment stands at the Cartesian position that the file gives', async () => {
  const [wall] = (await draw(wallBesideAnAlignment())).on(id('Ground'), 'elements');
  expect(wall.polygons.flat(2).toSorted()).toEqual(rectangle(3, 10, 5, 11).toSorted());
});
