import type { RoomDesign } from './design.ts';
import { clearOutline } from './joints.ts';
import type { BuildingLevel } from './levels.ts';
import type { ModelWriter, ProductType } from './model-writer.ts';
import { areaOf, box, perimeterOf, type Vec2 } from './outline.ts';
import { enumeration } from './step.ts';

export function addRoom(model: ModelWriter, level: BuildingLevel, room: RoomDesign): void {
  const { storey, clearHeight } = level.partFor(room);
  const outline = clearOutline(room, level.walls);
  const area = areaOf(outline);
  model.product({
    class: 'IfcSpace',
    name: room.number,
    parent: storey,
    link: 'part',
    shapes: [model.shapes.body(model.shapes.prism(outline, [0, clearHeight], 'Air'))],
    rest: [room.name, enumeration('ELEMENT'), enumeration(room.outdoors ? 'EXTERNAL' : 'INTERNAL'), null],
    sets: {
      Pset_SpaceCommon: {
        IsExternal: !!room.outdoors,
        PubliclyAccessible: !room.staffOnly,
        HandicapAccessible: room.name !== 'WC' && !(level.isSplit && room.raised),
      },
      Pset_SpaceCoveringRequirements: { FloorCovering: room.floor },
      Pset_SpaceOccupancyRequirements: { OccupancyNumber: room.occupants },
      Qto_SpaceBaseQuantities: {
        Height: clearHeight,
        NetPerimeter: perimeterOf(outline),
        NetFloorArea: area,
        NetVolume: area * clearHeight,
      },
    },
  });
}

export function addColumns(model: ModelWriter, level: BuildingLevel): void {
  const { storey, clearHeight } = level.partFor({});
  for (const [index, point] of level.columns.entries())
    model.product({
      class: 'IfcColumn',
      name: `Column ${level.index}.${index + 1}`,
      parent: storey,
      at: [...point, 0],
      type: model.type({
        class: 'IfcColumnType',
        name: 'Round column 300',
        rest: [enumeration('COLUMN')],
        material: 'Concrete',
        solids: () => [model.shapes.cylinder(0.15, clearHeight, 'Concrete')],
        sets: { Pset_ColumnCommon: { LoadBearing: true, FireRating: 'R 90' } },
      }),
      rest: [null, null],
      sets: { Pset_ColumnCommon: { IsExternal: level.index === 0 }, Qto_ColumnBaseQuantities: { Length: clearHeight } },
    });
}

export function addFurniture(model: ModelWriter, level: BuildingLevel): void {
  const { shapes } = model;
  const oak = { class: 'IfcFurnitureType', material: 'Oak' } as const;
  const table = model.type({
    ...oak,
    name: 'Table',
    rest: [enumeration('FACTORY'), enumeration('TABLE')],
    solids: () => [shapes.block(1.4, 0.8, [0.7, 0.74], 'Oak'), shapes.block(0.8, 0.08, [0, 0.7], 'Steel')],
  });
  const compartments = [0, 1, 2, 3].map((n) => box(-1.46, 0.06 + n * 0.43, 1.46, 0.45 + n * 0.43));
  const shelf = model.type({
    ...oak,
    name: 'Bookcase',
    rest: [enumeration('FACTORY'), enumeration('SHELF')],
    solids: () => [shapes.upright(box(-1.5, 0, 1.5, 1.8), [-0.2, 0.2], 'Oak', compartments)],
  });
  const place = (name: string, type: ProductType, points: Vec2[]): void => {
    const parent = level.partFor({}).storey;
    for (const point of points)
      model.product({
        class: 'IfcFurniture',
        name,
        key: `${name} ${point}`,
        parent,
        at: [...point, 0],
        type,
        rest: [null, null],
      });
  };
  place('Table', table, level.tables);
  place('Bookcase', shelf, level.shelves);
}
