import { DEPTH, type FloorDesign, SLAB_THICKNESS, SPLIT_RISE, STOREY_HEIGHT, WIDTH } from './design.ts';
import type { ModelWriter, Product } from './model-writer.ts';
import { box, type Vec2 } from './outline.ts';
import { mm } from './shapes.ts';
import { enumeration } from './step.ts';

export interface BuildingLevel extends FloorDesign {
  index: number;
  isSplit: boolean;
  /** Returns the storey that holds a wall or room, and the height from there to the ceiling. */
  partFor(part: { raised?: boolean }): { storey: Product; clearHeight: number };
}

/** The outer face of the brick is this far from the wall's centre line. */
export const OUTER_FACE_OFFSET = 0.18;
export const outerOutline = (x0 = -OUTER_FACE_OFFSET, x1 = WIDTH + OUTER_FACE_OFFSET): Vec2[] =>
  box(x0, -OUTER_FACE_OFFSET, x1, DEPTH + OUTER_FACE_OFFSET);

const TOP_FLOOR_CEILING = 3.5;

export function addLevel(model: ModelWriter, building: Product, floor: FloorDesign, index: number): BuildingLevel {
  const isSplit = index === 2;
  const addStorey = (name: string, parent: Product, rise: number): Product => {
    const isPartial = parent !== building;
    return model.product({
      class: 'IfcBuildingStorey',
      name,
      parent,
      link: 'part',
      at: [0, 0, isPartial ? rise : floor.elevation],
      shapes: isPartial ? undefined : [model.shapes.footprint(outerOutline())],
      rest: [null, enumeration(isPartial ? 'PARTIAL' : 'ELEMENT'), mm(floor.elevation + rise)],
      sets: {
        // EntranceLevel is left for a reviewer to fill in.
        Pset_BuildingStoreyCommon: { AboveGround: true, SprinklerProtection: false },
        Qto_BuildingStoreyBaseQuantities: {
          GrossHeight: isSplit ? TOP_FLOOR_CEILING + SLAB_THICKNESS - rise : STOREY_HEIGHT,
        },
      },
    });
  };
  const storey = addStorey(floor.name, building, 0);
  if (isSplit) {
    const lower = { storey: addStorey('Gallery level', storey, 0), clearHeight: TOP_FLOOR_CEILING };
    const upper = {
      storey: addStorey('Studio level', storey, SPLIT_RISE),
      clearHeight: TOP_FLOOR_CEILING - SPLIT_RISE,
    };
    return { ...floor, index, isSplit, partFor: ({ raised }) => (raised ? upper : lower) };
  }
  const partFor: BuildingLevel['partFor'] = ({ raised }) => ({
    storey,
    clearHeight: STOREY_HEIGHT - SLAB_THICKNESS + (raised ? SPLIT_RISE : 0),
  });
  return { ...floor, index, isSplit, partFor };
}
