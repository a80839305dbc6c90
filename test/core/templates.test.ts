import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { classOf, inherits } from '../../core/standard/classes.ts';
import { isStandardSet, templateOf, templatesFor } from '../../core/standard/templates.ts';

const SCHEMAS = ['IFC2X3', 'IFC4', 'IFC4X3'];

const namesFor = (schema, name) => templatesFor(schema, name).map((set) => set.name);
const propertiesOf = (schema, className, set) =>
  templatesFor(schema, className).find(({ name }) => name === set)?.properties;

test.each([
  ['IfcBuildingStorey', 'Pset_BuildingStoreyCommon', [6, 8, 10]],
  ['IfcSpace', 'Pset_SpaceCommon', [12, 6, 6]],
  ['IfcStair', 'Pset_StairCommon', [11, 19, 19]],
  ['IfcSpace', 'Qto_SpaceBaseQuantities', [13, 13, 13]],
  ['IfcBuildingStorey', 'Qto_BuildingStoreyBaseQuantities', [7, 7, 7]],
])('%s has %s as each schema defines it', (className, set, sizes) => {
  expect(SCHEMAS.map((schema) => propertiesOf(schema, className, set).length)).toEqual(sizes);
});

test.each([
  ['EntranceLevel', 'IfcBoolean', SCHEMAS],
  ['SprinklerProtection', 'IfcBoolean', SCHEMAS],
  ['SprinklerProtectionAutomatic', 'IfcBoolean', SCHEMAS],
  ['AboveGround', 'IfcLogical', SCHEMAS],
  ['GrossAreaPlanned', 'IfcAreaMeasure', ['IFC2X3']],
  ['NetAreaPlanned', 'IfcAreaMeasure', ['IFC2X3']],
  ['Reference', 'IfcIdentifier', ['IFC4', 'IFC4X3']],
  ['GrossPlannedArea', 'IfcAreaMeasure', ['IFC4', 'IFC4X3']],
  ['NetPlannedArea', 'IfcAreaMeasure', ['IFC4', 'IFC4X3']],
  ['LoadBearingCapacity', 'IfcPlanarForceMeasure', ['IFC4', 'IFC4X3']],
  ['ElevationOfSSLRelative', 'IfcLengthMeasure', ['IFC4X3']],
  ['ElevationOfFFLRelative', 'IfcLengthMeasure', ['IFC4X3']],
])("a storey's %s is an %s in %j", (property, type, schemas) => {
  const typeIn = (schema) =>
    propertiesOf(schema, 'IfcBuildingStorey', 'Pset_BuildingStoreyCommon').find(({ name }) => name === property)?.type;
  expect(SCHEMAS.map(typeIn)).toEqual(SCHEMAS.map((schema) => (schemas.includes(schema) ? type : undefined)));
});

test.each([
  ['IFC4', 'IfcBuildingStorey', ['PropertyAgreement', 'ThermalLoadAggregate', 'ThermalLoadDesignCriteria']],
  [
    'IFC4X3',
    'IfcBuildingStorey',
    ['AirSideSystemInformation', 'SpaceFireSafetyRequirements', 'SpaceOccupancyRequirements'],
  ],
  ['IFC4', 'IfcSpace', ['SpaceCoveringRequirements', 'SpaceThermalDesign', 'SpaceThermalLoad']],
  [
    'IFC4',
    'IfcStair',
    ['ConcreteElementGeneral', 'PrecastConcreteElementFabrication', 'PrecastConcreteElementGeneral'],
  ],
])('in %s, %s also takes %j', (schema, className, sets) => {
  expect(namesFor(schema, className)).toEqual(expect.arrayContaining(sets.map((set) => `Pset_${set}`)));
});

test('sets apply through inheritance, and to types without their quantities', () => {
  expect(namesFor('IFC4', 'IfcWallStandardCase')).toEqual(
    expect.arrayContaining(['Pset_WallCommon', 'Qto_WallBaseQuantities']),
  );
  expect(namesFor('IFC4', 'IfcWall')).not.toContain('Pset_DoorCommon');
  expect(namesFor('IFC2X3', 'IfcDoorStyle')).toContain('Pset_DoorCommon');
  expect(namesFor('IFC4', 'IfcWallType')).not.toContain('Qto_WallBaseQuantities');
});

const official = (schema) => `../shared/data/pset-templates/${schema}.json`;

test.skipIf(!existsSync(official('IFC4'))).each([
  ['IFC2X3', []],
  ['IFC4', ['Pset_Warranty.WarrantyPeriod']],
  ['IFC4X3', []],
])("the data types of %s agree with buildingSMART's validation tables", (schema, known) => {
  const pairs = JSON.parse(readFileSync(official(schema), 'utf8')).flatMap(({ Name, property_definitions }) =>
    (property_definitions ?? []).map(({ property_name, data_type }) => ({
      address: `${Name}.${property_name}`,
      theirs: data_type?.instance,
      ours: templateOf(schema, Name, property_name),
    })),
  );
  const compared = pairs.filter(({ theirs, ours }) => theirs && ours?.type && !ours.borrowed && !ours.options);
  expect(compared.length).toBeGreaterThan(1000);
  expect(compared.filter(({ theirs, ours }) => theirs !== ours.type).map(({ address }) => address)).toEqual(known);
});

test.skipIf(!existsSync(official('IFC4'))).each(SCHEMAS)(
  "in %s, a product is offered each known set that buildingSMART's tables give it",
  (schema) => {
    const pairs = JSON.parse(readFileSync(official(schema), 'utf8'))
      .filter(({ Name }) => isStandardSet(schema, Name))
      .flatMap(({ Name, applicable_entities }) => applicable_entities.map((entity) => [entity.split('/')[0], Name]))
      .filter(([entity]) => inherits(classOf(schema, entity), 'IfcProduct'));
    expect(pairs.length).toBeGreaterThan(100);
    expect(pairs.filter(([entity, set]) => !namesFor(schema, entity).includes(set))).toEqual([]);
  },
);
