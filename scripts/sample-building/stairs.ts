import { SPLIT_RISE, STOREY_HEIGHT } from './design.ts';
import type { ModelWriter, Product } from './model-writer.ts';
import { box, type Vec2 } from './outline.ts';
import { mm } from './shapes.ts';
import { enumeration, integer } from './step.ts';

const [TREAD, WAIST, FLIGHT_WIDTH, RISERS] = [0.28, 0.2, 1.3, 10];
const RISER = STOREY_HEIGHT / RISERS / 2;
const RUN = (RISERS - 1) * TREAD;
const [WEST, FOOT, EAST, BACK] = [6.1, 8, 8.9, 11.82];

export const STAIRWELL = box(WEST, FOOT, EAST, BACK);

/** Traces the nosings and risers of a flight, seen from its side. */
const stepProfile = (count: number, riser: number): Vec2[] =>
  Array.from({ length: count }, (_, n): Vec2[] => [
    [n * TREAD, n * riser],
    [n * TREAD, (n + 1) * riser],
  ]).flat();

/** A flight runs along its own x, with the well and the balustrade on its right. */
function addFlight(model: ModelWriter, stair: Product, isUpper: boolean): void {
  const { shapes } = model;
  const rise = RISERS * RISER;
  const side: Vec2[] = [
    ...stepProfile(RISERS - 1, RISER),
    [RUN, rise - RISER],
    [RUN, rise - RISER - WAIST],
    [0, -WAIST],
  ];
  const panel: Vec2[] = [
    [0, RISER],
    [RUN, rise],
    [RUN, rise + 0.9],
    [0, RISER + 0.9],
  ];
  const position = isUpper ? 'Upper' : 'Lower';
  const place: Pick<Parameters<ModelWriter['product']>[0], 'parent' | 'link' | 'at' | 'direction'> = {
    parent: stair,
    link: 'part',
    at: isUpper ? [EAST - FLIGHT_WIDTH, FOOT + RUN, rise] : [WEST + FLIGHT_WIDTH, FOOT, 0],
    direction: [0, isUpper ? -1 : 1],
  };
  model.product({
    ...place,
    class: 'IfcStairFlight',
    name: `${position} flight`,
    shapes: [shapes.body(shapes.upright(side, [0, FLIGHT_WIDTH], 'Concrete'))],
    material: 'Concrete',
    rest: [null, integer(RISERS), integer(RISERS - 1), mm(RISER), mm(TREAD), enumeration('STRAIGHT')],
    sets: { Pset_StairFlightCommon: { NumberOfRiser: RISERS, RiserHeight: RISER, TreadLength: TREAD } },
  });
  model.product({
    ...place,
    class: 'IfcRailing',
    name: `${position} balustrade`,
    shapes: [shapes.body(shapes.upright(panel, [-0.03, 0], 'Oak'))],
    material: 'Oak',
    rest: [null, enumeration('BALUSTRADE')],
    sets: { Pset_RailingCommon: { Height: 0.9, IsExternal: false } },
  });
}

export function addMainStair(model: ModelWriter, storey: Product): void {
  const { shapes } = model;
  const [up, down, turn] = [WEST + FLIGHT_WIDTH / 2, EAST - FLIGHT_WIDTH / 2, (FOOT + RUN + BACK) / 2];
  const stair = model.product({
    class: 'IfcStair',
    name: 'Main stair',
    parent: storey,
    shapes: [
      shapes.axis([
        [up, FOOT],
        [up, turn],
        [down, turn],
        [down, FOOT],
      ]),
    ],
    type: model.type({
      class: 'IfcStairType',
      name: 'Concrete half-turn stair',
      rest: [enumeration('HALF_TURN_STAIR')],
      material: 'Concrete',
      sets: { Pset_StairCommon: { RiserHeight: RISER, TreadLength: TREAD, IsExternal: false, FireRating: 'R 60' } },
    }),
    rest: [null, null],
    sets: { Pset_StairCommon: { NumberOfRiser: 2 * RISERS, FireExit: true } },
  });
  addFlight(model, stair, false);
  model.product({
    class: 'IfcSlab',
    name: 'Landing',
    parent: stair,
    link: 'part',
    at: [0, 0, STOREY_HEIGHT / 2],
    shapes: [shapes.body(shapes.prism(box(WEST, FOOT + RUN, EAST, BACK), [-RISER - WAIST, 0], 'Concrete'))],
    material: 'Concrete',
    rest: [null, enumeration('LANDING')],
  });
  addFlight(model, stair, true);
}

/** Adds the few steps between the halves of the split level, as a stair that is one element. */
export function addSteps(model: ModelWriter, storey: Product): void {
  const { shapes } = model;
  const [count, length] = [4, 1.8];
  const side: Vec2[] = [...stepProfile(count, SPLIT_RISE / count), [length, SPLIT_RISE], [length, 0]];
  model.product({
    class: 'IfcStair',
    name: 'Studio steps',
    parent: storey,
    at: [13.7 - length, 3.9, 0],
    shapes: [
      shapes.axis([
        [0, 0],
        [length - 0.3, 0],
      ]),
      shapes.body(shapes.upright(side, [-1.1, 1.1], 'Oak')),
    ],
    material: 'Oak',
    rest: [null, enumeration('STRAIGHT_RUN_STAIR')],
    sets: { Pset_StairCommon: { NumberOfRiser: count, RiserHeight: SPLIT_RISE / count, TreadLength: TREAD } },
  });
}
