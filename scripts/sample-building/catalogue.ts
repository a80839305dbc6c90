// Lists the materials and types that the building is made of. Lengths are in metres.

/** Each material has a red, a green, a blue and a transparency value. */
export const MATERIALS = {
  Brick: [0.72, 0.45, 0.34, 0],
  Concrete: [0.8, 0.79, 0.76, 0],
  Plasterboard: [0.95, 0.94, 0.91, 0],
  'Mineral wool': [0.9, 0.82, 0.5, 0],
  Oak: [0.76, 0.6, 0.4, 0],
  Steel: [0.2, 0.23, 0.25, 0],
  Glass: [0.62, 0.78, 0.85, 0.6],
  Air: [0.55, 0.72, 0.9, 0.85],
} as const;
export type MaterialName = keyof typeof MATERIALS;

interface WallType {
  name: string;
  /** The first layer gives the colour. */
  layers: [[MaterialName, number], ...[MaterialName, number][]];
  common: Record<string, string | number | boolean>;
}

export const WALLS = {
  external: {
    name: 'Brick cavity wall 360',
    layers: [
      ['Brick', 0.1],
      ['Mineral wool', 0.12],
      ['Concrete', 0.14],
    ],
    common: { IsExternal: true, LoadBearing: true, FireRating: 'REI 90', ThermalTransmittance: 0.24 },
  },
  parapet: { name: 'Brick parapet 360', layers: [['Brick', 0.36]], common: { IsExternal: true, LoadBearing: false } },
  core: {
    name: 'Concrete wall 200',
    layers: [['Concrete', 0.2]],
    common: { IsExternal: false, LoadBearing: true, FireRating: 'REI 90', Compartmentation: true },
  },
  partition: {
    name: 'Stud partition 120',
    layers: [
      ['Plasterboard', 0.025],
      ['Mineral wool', 0.07],
      ['Plasterboard', 0.025],
    ],
    common: { IsExternal: false, LoadBearing: false, FireRating: 'EI 30', AcousticRating: 'Rw 45 dB' },
  },
} satisfies Record<string, WallType>;
export type WallKind = keyof typeof WALLS;

export const thicknessOf = (kind: WallKind): number => WALLS[kind].layers.reduce((sum, [, layer]) => sum + layer, 0);

export interface FillingType {
  name: string;
  width: number;
  height: number;
  sill: number;
  panels: number;
  panel: MaterialName;
  /** This is a door's OperationType; a window has none. */
  operation?: string;
  common: Record<string, string | number | boolean>;
}

const GLAZED = { IsExternal: true, ThermalTransmittance: 1.1 };
const SINGLE = { height: 2.1, sill: 0, panels: 1, panel: 'Oak', operation: 'SINGLE_SWING_LEFT' } as const;
const DOUBLE = { width: 1.8, sill: 0, panels: 2, operation: 'DOUBLE_DOOR_SINGLE_SWING' } as const;
const WINDOW = { panel: 'Glass', common: GLAZED } as const;

export const FILLINGS = {
  door: { ...SINGLE, name: 'Oak door 1000', width: 1, common: { IsExternal: false, HandicapAccessible: true } },
  narrowDoor: {
    ...SINGLE,
    name: 'Oak door 750',
    width: 0.75,
    common: { IsExternal: false, HandicapAccessible: false },
  },
  fireDoor: {
    ...SINGLE,
    name: 'Fire door 1100',
    width: 1.1,
    operation: 'SINGLE_SWING_RIGHT',
    common: { IsExternal: false, FireRating: 'EI 30', SelfClosing: true, SmokeStop: true },
  },
  liftDoor: {
    ...SINGLE,
    name: 'Lift door 1000',
    width: 1,
    panels: 2,
    panel: 'Steel',
    operation: 'DOUBLE_DOOR_SLIDING',
    common: { IsExternal: false, HasDrive: true },
  },
  doubleDoor: { ...DOUBLE, name: 'Oak double door 1800', height: 2.1, panel: 'Oak', common: { IsExternal: false } },
  glazedDoor: {
    ...DOUBLE,
    name: 'Glazed door 1800',
    height: 2.6,
    panel: 'Glass',
    common: { ...GLAZED, FireExit: true },
  },
  window: { ...WINDOW, name: 'Window 1800 x 1700', width: 1.8, height: 1.7, sill: 0.9, panels: 2 },
  tallWindow: { ...WINDOW, name: 'Window 1800 x 2300', width: 1.8, height: 2.3, sill: 0.3, panels: 2 },
  slimWindow: { ...WINDOW, name: 'Window 700 x 1700', width: 0.7, height: 1.7, sill: 0.9, panels: 1 },
} satisfies Record<string, FillingType>;
export type FillingKind = keyof typeof FILLINGS;
