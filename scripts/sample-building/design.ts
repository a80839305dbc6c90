// The design is a small public library. Walls and rooms are given by the walls' centre lines, in metres; the street is
// to the south.
import type { FillingKind, WallKind } from './catalogue.ts';
import { box, type Vec2 } from './outline.ts';

/** An opening has a kind and the x or y of its middle, and may open to the wall's right and not its left. */
export type WallOpening = [kind: FillingKind, middle: number, toRight?: true];

/** On the split level, and under it, a part is `raised`. */
interface FloorPart {
  name: string;
  raised?: boolean;
}

/** Walls run east or north. */
export interface WallDesign extends FloorPart {
  kind: WallKind;
  from: Vec2;
  to: Vec2;
  openings: WallOpening[];
}

export interface RoomDesign extends FloorPart {
  number: string;
  corners: Vec2[];
  floor: string;
  occupants?: number;
  staffOnly?: boolean;
  outdoors?: boolean;
}

export interface FloorDesign {
  name: string;
  elevation: number;
  walls: WallDesign[];
  rooms: RoomDesign[];
  columns: Vec2[];
  tables: Vec2[];
  shelves: Vec2[];
}

export const [WIDTH, DEPTH, STOREY_HEIGHT, SLAB_THICKNESS] = [19.2, 12, 3.4, 0.3];
/** East of `SPLIT_AT` the top floor lies `SPLIT_RISE` higher, over the tall rooms of the first. */
export const [SPLIT_AT, SPLIT_RISE] = [13.9, 0.6];

const eastwardWall = (
  name: string,
  kind: WallKind,
  y: number,
  [a, b]: Vec2,
  ...openings: WallOpening[]
): WallDesign => ({
  name,
  kind,
  from: [a, y],
  to: [b, y],
  openings,
});
const northwardWall = (
  name: string,
  kind: WallKind,
  x: number,
  [a, b]: Vec2,
  ...openings: WallOpening[]
): WallDesign => ({
  name,
  kind,
  from: [x, a],
  to: [x, b],
  openings,
});
const openingsAt = (kind: FillingKind, ...middles: number[]): WallOpening[] => middles.map((middle) => [kind, middle]);
const raise = <Item extends FloorPart>(part: Item): Item => ({ ...part, raised: true });
const room = (number: string, name: string, corners: Vec2[], rest: Partial<RoomDesign> = {}): RoomDesign => ({
  number,
  name,
  corners,
  floor: 'Oak boards',
  ...rest,
});

const TILED = { floor: 'Ceramic tiles' };
const STAFF = { floor: 'Linoleum', staffOnly: true };
const CORE_WINDOWS: WallOpening[] = [['window', 7.5], ...openingsAt('slimWindow', 10.7, 13.05)];

const CORE_WALLS = [
  eastwardWall('Core front', 'core', 6.6, [6, 13.8], ['fireDoor', 6.9, true], ['liftDoor', 10.05], ['door', 12.4]),
  northwardWall('Stair east', 'core', 9, [6.6, DEPTH]),
  eastwardWall('Lift back', 'core', 9, [9, 13.8], ['door', 11.75], ['narrowDoor', 13.1]),
  northwardWall('Lift side', 'core', 11.1, [6.6, 9]),
  northwardWall('WC partition', 'partition', 12.4, [9, DEPTH]),
];

const coreRooms = (level: string): RoomDesign[] => [
  room(`${level}.10`, 'Stair', box(6, 6.6, 9, DEPTH), { floor: 'Terrazzo' }),
  room(`${level}.11`, 'Lift', box(9, 6.6, 11.1, 9), { floor: 'None' }),
  room(`${level}.12`, 'Lobby', box(11.1, 6.6, 13.8, 9), TILED),
  room(`${level}.13`, 'Accessible WC', box(9, 9, 12.4, DEPTH), TILED),
  room(`${level}.14`, 'WC', box(12.4, 9, 13.8, DEPTH), TILED),
];

function groundFloor(revised: boolean): FloorDesign {
  const kitchenEnd = revised ? 4.2 : 3.6;
  return {
    name: 'Ground floor',
    elevation: 0,
    walls: [
      eastwardWall('Café front', 'external', 0, [0, 6.08], ...openingsAt('tallWindow', 1.7, 4.3)),
      eastwardWall("Children's front", 'external', 0, [13.72, WIDTH], ...openingsAt('tallWindow', 15.3, 17.7)),
      eastwardWall(
        'Entrance',
        'external',
        1.8,
        [6.08, 13.72],
        ['glazedDoor', 9.9, true],
        ...openingsAt('tallWindow', 7.5, 12.3),
      ),
      eastwardWall(
        'North',
        'external',
        DEPTH,
        [0, WIDTH],
        ['window', 1.8],
        ...CORE_WINDOWS,
        ...openingsAt('window', 15.3, 17.7),
      ),
      northwardWall('West', 'external', 0, [0, DEPTH], ...openingsAt('tallWindow', 2.4, 6), ['window', 10.2]),
      northwardWall('East', 'external', WIDTH, [0, DEPTH], ...openingsAt('tallWindow', 2.4, 6), ['window', 10.2]),
      northwardWall('Porch west', 'external', 6.08, [0, 1.8]),
      northwardWall('Porch east', 'external', 13.72, [0, 1.8]),
      northwardWall('Spine west', 'core', 6, [1.98, DEPTH], ['doubleDoor', 3.9]),
      northwardWall('Spine east', 'core', 13.8, [1.98, DEPTH], ['doubleDoor', 3.9, true]),
      ...CORE_WALLS,
      eastwardWall('Kitchen front', 'partition', 8.4, [0, 6], ['door', 2.6], ['narrowDoor', 5.2]),
      northwardWall('Store partition', 'partition', kitchenEnd, [8.4, DEPTH]),
      eastwardWall('Office front', 'partition', 8.4, [13.8, WIDTH], ['door', 14.7]),
    ],
    rooms: [
      room('0.01', 'Foyer', box(6, 1.8, 13.8, 6.6), { floor: 'Terrazzo', occupants: 20 }),
      room('0.02', 'Café', box(0, 0, 6, 8.4), { occupants: revised ? 28 : 24 }),
      room('0.03', 'Kitchen', box(0, 8.4, kitchenEnd, DEPTH), { ...STAFF, ...TILED, occupants: 3 }),
      room('0.04', 'Store', box(kitchenEnd, 8.4, 6, DEPTH), STAFF),
      room('0.05', "Children's library", box(13.8, 0, WIDTH, 8.4), {
        floor: revised ? 'Cork' : 'Carpet',
        occupants: 18,
      }),
      room('0.06', 'Office', box(13.8, 8.4, WIDTH, DEPTH), { ...STAFF, occupants: 3 }),
      ...coreRooms('0'),
    ],
    columns: [
      [8.6, 0],
      [11.2, 0],
    ],
    tables: [
      [1.7, 1.7],
      [4.3, 1.7],
      [1.7, 6.3],
      [4.3, 6.3],
      [17.4, 2],
      [17.4, 10.2],
    ],
    shelves: [
      [17.2, 7.9],
      [17.2, 5.6],
    ],
  };
}

function firstFloor(revised: boolean): FloorDesign {
  return {
    name: 'First floor',
    elevation: STOREY_HEIGHT,
    walls: [
      eastwardWall('South', 'external', 0, [0, SPLIT_AT], ...openingsAt('tallWindow', 1.7, 4.3, 7.5, 9.9, 12.3)),
      eastwardWall('North', 'external', DEPTH, [0, SPLIT_AT], ...openingsAt('window', 1.8, 4.3), ...CORE_WINDOWS),
      northwardWall('West', 'external', 0, [0, DEPTH], ...openingsAt('tallWindow', 2.4, 6), ['window', 10.2]),
      ...eastWing('tallWindow'),
      northwardWall('Spine west', 'core', 6, [6.6, DEPTH]),
      northwardWall('Spine east', 'core', 13.8, [0, DEPTH], ['doubleDoor', 3.9]),
      ...CORE_WALLS,
      eastwardWall('Study front', 'partition', 8.4, [0, 6], ['door', 5.1]),
      raise(eastwardWall('Chair store front', 'partition', 9, [13.8, WIDTH], [revised ? 'door' : 'narrowDoor', 14.7])),
    ],
    rooms: [
      room(
        '1.01',
        'Reading room',
        [
          [0, 0],
          [13.8, 0],
          [13.8, 6.6],
          [6, 6.6],
          [6, 8.4],
          [0, 8.4],
        ],
        { occupants: 40 },
      ),
      room('1.02', 'Quiet study', box(0, 8.4, 6, DEPTH), { floor: 'Carpet', occupants: 8 }),
      raise(room('1.03', 'Lecture room', box(13.8, 0, WIDTH, 9), { occupants: 45 })),
      raise(room('1.04', 'Chair store', box(13.8, 9, WIDTH, DEPTH), STAFF)),
      ...coreRooms('1'),
    ],
    columns: [
      [6, 1.8],
      [6, 4.2],
    ],
    tables: [[7.9, 1.5], [10.4, 1.5], [1.8, 10.4], ...(revised ? [] : [[3.8, 10.4] as Vec2])],
    shelves: [[2.8, 1.6], [2.8, 3.4], [2.8, 5.2], ...(revised ? [[2.8, 7] as Vec2] : [])],
  };
}

const eastWing = (front: FillingKind): WallDesign[] =>
  [
    eastwardWall('East wing south', 'external', 0, [SPLIT_AT, WIDTH], ...openingsAt(front, 15.3, 17.7)),
    eastwardWall('East wing north', 'external', DEPTH, [SPLIT_AT, WIDTH], ...openingsAt('window', 15.3, 17.7)),
    northwardWall('East', 'external', WIDTH, [0, DEPTH], ...openingsAt(front, 2.4, 6)),
  ].map(raise);

const secondFloor = (): FloorDesign => ({
  name: 'Second floor',
  elevation: 2 * STOREY_HEIGHT,
  walls: [
    eastwardWall('South', 'external', 0, [6, SPLIT_AT], ...openingsAt('tallWindow', 7.5, 9.9, 12.3)),
    eastwardWall('North', 'external', DEPTH, [6, SPLIT_AT], ...CORE_WINDOWS),
    northwardWall('Terrace wall', 'external', 6, [0, DEPTH], ['tallWindow', 1.7], ['glazedDoor', 4.2]),
    ...eastWing('window'),
    eastwardWall('Parapet south', 'parapet', 0, [0, 6]),
    eastwardWall('Parapet north', 'parapet', DEPTH, [0, 6]),
    northwardWall('Parapet west', 'parapet', 0, [0, DEPTH]),
    northwardWall('Spine east', 'core', 13.8, [0, DEPTH], ['doubleDoor', 3.9, true]),
    ...CORE_WALLS,
    raise(eastwardWall('Archive front', 'partition', 8.4, [13.8, WIDTH], ['fireDoor', 14.8])),
  ],
  rooms: [
    room('2.01', 'Gallery', box(6, 0, 13.8, 6.6), { occupants: 25 }),
    room('2.02', 'Roof terrace', box(0, 0, 6, DEPTH), { floor: 'Timber decking', occupants: 30, outdoors: true }),
    raise(room('2.03', 'Studio', box(13.8, 0, WIDTH, 8.4), { floor: 'Linoleum', occupants: 12 })),
    raise(room('2.04', 'Archive', box(13.8, 8.4, WIDTH, DEPTH), STAFF)),
    ...coreRooms('2'),
  ],
  columns: [],
  tables: [
    [2.2, 2.2],
    [2.2, 6],
    [3.4, 9.6],
  ],
  shelves: [],
});

export const floorsOf = (revised: boolean): FloorDesign[] => [groundFloor(revised), firstFloor(revised), secondFloor()];
