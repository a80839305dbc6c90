// Turns the tables of @ifc-lite/data into the compact ones that core/standard reads, and the SDK's template types.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import {
  ENTITIES_IFC2X3,
  ENTITIES_IFC4,
  ENTITIES_IFC4X3,
  getPropertySets,
  IFC_DATA_TYPES,
  IFC_ENTITY_NAMES,
} from '@ifc-lite/data';
import type { IfcSchema } from '../../core/schemas/revisions.ts';
import type { Backing, ClassRow, DataTypeRow, PropertyRow, SetRow } from '../../core/standard/rows.ts';
import { attributeTypes } from './attribute-types.ts';
import { generatedHeader } from './bundled-packages.ts';
import { templateTypes } from './template-types.ts';

const ENTITIES = { IFC2X3: ENTITIES_IFC2X3, IFC4: ENTITIES_IFC4, IFC4X3: ENTITIES_IFC4X3 };
const SCHEMAS = Object.keys(ENTITIES) as IfcSchema[];

/** @ifc-lite/data lists enumerations and number pairs among the simple types, and backs three types wrongly. */
const NOT_SIMPLE = /ENUM$|^IFC(NULLSTYLE|STRIPPEDOPTIONAL|COMPLEXNUMBER|COMPOUNDPLANEANGLEMEASURE)$/;
const BACKING_CORRECTIONS: Record<string, Backing> = { IFCLOGICAL: 'logical', IFCCOUNTMEASURE: 'double' };

/** These properties have no type in IFC4, so @ifc-lite/data drops them. IFC4X3 gives them one. */
const UNTYPED_IN_IFC4 = new Set(['Pset_StairCommon.LoadBearing', 'Pset_StairCommon.ThermalTransmittance']);

/** @ifc-lite/data gives these sets to IFC4's building elements only; buildingSMART's tables name civil elements too. */
const CONCRETE_SETS = /^Pset_(ConcreteElementGeneral|PrecastConcreteElement(Fabrication|General))$/;

function dataTypes(): DataTypeRow[] {
  const spellings = new Map(
    Object.values(ENTITIES).flatMap((list) => list.map(({ name }) => [name.toUpperCase(), name] as const)),
  );
  return IFC_DATA_TYPES.filter(({ name }) => !NOT_SIMPLE.test(name)).map(({ name, backingType, versions }) => [
    spellings.get(name) ?? IFC_ENTITY_NAMES[name] ?? name,
    BACKING_CORRECTIONS[name] ?? (backingType.slice('xs:'.length) as Backing),
    SCHEMAS.filter((schema) => versions.includes(schema)),
  ]);
}

function classes(schema: IfcSchema): ClassRow[] {
  const isDataType = new Set(IFC_DATA_TYPES.map(({ name }) => name));
  const entities = ENTITIES[schema].filter(({ name }) => !isDataType.has(name.toUpperCase()));
  const byName = new Map(entities.map((entity) => [entity.name, entity]));
  return entities.map(({ name, parent, abstract, attributes, predefinedTypes }) => {
    const supertype = byName.get(parent ?? '');
    const inherited = supertype?.attributes.every((attribute, i) => attributes[i] === attribute)
      ? supertype.attributes.length
      : 0;
    return [name, supertype?.name ?? null, abstract, inherited, attributes.slice(inherited), [...predefinedTypes]];
  });
}

async function ownSets(schema: IfcSchema): Promise<SetRow[]> {
  return (await getPropertySets(schema)).map(({ name, applicableEntities, properties }) => ({
    name,
    appliesTo: [...applicableEntities, ...(schema === 'IFC4' && CONCRETE_SETS.test(name) ? ['IfcCivilElement'] : [])],
    properties: properties.map(
      ({ name, dataType, enumeration }): PropertyRow =>
        enumeration?.length ? { name, type: 'IfcLabel', options: [...enumeration] } : { name, type: dataType ?? null },
    ),
  }));
}

/** The older schemas' tables lack all quantity sets and some hundred properties: IFC4X3 stands in for those. */
function withBorrowed(schema: IfcSchema, own: SetRow[], newest: SetRow[], types: DataTypeRow[]): SetRow[] {
  const known = new Set(types.filter(([, , schemas]) => schemas.includes(schema)).map(([name]) => name));
  const completed = own.map((set) => {
    const missing = (newest.find(({ name }) => name === set.name)?.properties ?? []).filter(
      ({ name, type }) => type && known.has(type) && !set.properties.some((property) => property.name === name),
    );
    const borrowed = missing.map(
      (property): PropertyRow =>
        schema === 'IFC4' && UNTYPED_IN_IFC4.has(`${set.name}.${property.name}`)
          ? property
          : { ...property, borrowed: true },
    );
    return { ...set, properties: [...set.properties, ...borrowed] };
  });
  const quantities = structuredClone(newest.filter(({ name }) => name.startsWith('Qto_')));
  if (schema === 'IFC4') {
    // IFC4 officially misspells this quantity; files use both spellings.
    const storey = quantities.find(({ name }) => name === 'Qto_BuildingStoreyBaseQuantities');
    const height = storey?.properties.find(({ name }) => name === 'NetHeight');
    if (storey && height) {
      storey.properties.push({ ...height, name: 'NetHeigtht' });
      height.borrowed = true;
    }
  }
  return [...completed, ...quantities];
}

function write(path: string, text: string, sourcePackage = '@ifc-lite/data'): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${generatedHeader(sourcePackage, 'scripts/build/standard.ts')}\n${text}`);
}

/** Tables stay JSON text until a schema is first used, which keeps start-up short and the heap small. */
function bySchema(tableOf: (schema: IfcSchema) => unknown): string {
  const tables = Object.fromEntries(SCHEMAS.map((schema) => [schema, JSON.stringify(tableOf(schema))]));
  return `export const TABLES = ${JSON.stringify(tables)};\n`;
}

export async function buildStandard(): Promise<void> {
  const types = dataTypes();
  const newest = await ownSets('IFC4X3');
  const sets = {
    IFC2X3: withBorrowed('IFC2X3', await ownSets('IFC2X3'), newest, types),
    IFC4: withBorrowed('IFC4', await ownSets('IFC4'), newest, types),
    IFC4X3: newest,
  };
  write('core/standard/generated/classes.ts', bySchema(classes));
  write('core/standard/generated/attribute-types.ts', bySchema(attributeTypes), 'web-ifc');
  write(
    'core/standard/generated/sets.ts',
    bySchema((schema) => sets[schema]),
  );
  write(
    'core/standard/generated/data-types.ts',
    `export const DATA_TYPES: string = ${JSON.stringify(JSON.stringify(types))};\n`,
  );
  write('sdk/src/generated/standard-sets.ts', templateTypes(Object.values(sets).flat(), types));
}
