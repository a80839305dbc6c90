import { floorsOf } from './design.ts';
import { addLevel } from './levels.ts';
import { ModelWriter, type Product } from './model-writer.ts';
import { addColumns, addFurniture, addRoom } from './rooms.ts';
import { addSlabs } from './slabs.ts';
import { addMainStair, addSteps } from './stairs.ts';
import { DERIVED, enumeration } from './step.ts';
import { addWall } from './walls.ts';

function addBuilding(model: ModelWriter): Product {
  const { file } = model;
  const units = file.add('IfcUnitAssignment', [
    file.add('IfcSIUnit', DERIVED, enumeration('LENGTHUNIT'), enumeration('MILLI'), enumeration('METRE')),
    file.add('IfcSIUnit', DERIVED, enumeration('AREAUNIT'), null, enumeration('SQUARE_METRE')),
    file.add('IfcSIUnit', DERIVED, enumeration('VOLUMEUNIT'), null, enumeration('CUBIC_METRE')),
    file.add('IfcSIUnit', DERIVED, enumeration('PLANEANGLEUNIT'), null, enumeration('RADIAN')),
  ]);
  const record = file.root('IfcProject', 'Project', 'Sample project', null, null, null, [model.shapes.context], units);
  const site = model.product({
    class: 'IfcSite',
    name: 'Mill Lane',
    parent: { key: 'Project', record, placement: null },
    link: 'part',
    rest: [null, enumeration('ELEMENT'), null, null, null, null, null],
  });
  return model.product({
    class: 'IfcBuilding',
    name: 'Library',
    parent: site,
    link: 'part',
    rest: [null, enumeration('ELEMENT'), null, null, null],
    sets: { Pset_BuildingCommon: { NumberOfStoreys: 3, OccupancyType: 'Public library', SprinklerProtection: false } },
  });
}

/**
 * Writes a three-storey library as IFC4 text, the same on every call. Its top floor is split-level.
 *
 * Revision 2 moves the wall between kitchen and store, changes the café's occupancy and the floor of the children's
 * library, widens the door of the chair store, removes a table and adds a bookcase.
 */
export function sampleBuilding({ revision = 1 }: { revision?: 1 | 2 } = {}): string {
  const model = new ModelWriter();
  const building = addBuilding(model);
  for (const [index, floor] of floorsOf(revision === 2).entries()) {
    const level = addLevel(model, building, floor, index);
    for (const room of level.rooms) addRoom(model, level, room);
    for (const wall of level.walls) addWall(model, level, wall);
    addSlabs(model, level);
    addColumns(model, level);
    (level.isSplit ? addSteps : addMainStair)(model, level.partFor({}).storey);
    addFurniture(model, level);
  }
  return model.finish('library.ifc');
}
