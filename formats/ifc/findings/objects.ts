import { mergeSets } from '../../../core/edits/overlay.ts';
import { quote } from '../../../core/problem.ts';
import type { Finding } from '../../../core/schemas/objects.ts';
import { classOf } from '../../../core/standard/classes.ts';
import type { Entity } from '../entity.ts';
import type { IfcFile } from '../file.ts';
import { containmentOf } from '../objects/containment.ts';
import { ownPredefinedType, predefinedTypeOf, typeRecordOf } from '../objects/object-type.ts';
import { type DecodedSet, mergeSetsByName } from '../objects/sets.ts';
import type { Records } from '../records.ts';
import { formatObjectName } from './object-name.ts';
import { propertyFindings } from './properties.ts';
import { nodeFaults } from './structure.ts';

type ObjectFaults = Generator<[code: string, what: string]>;

const GLOBAL_ID = /^[0-3][\w$]{21}$/;
/** The standard keeps these classes out of the spatial structure. */
const NEVER_CONTAINED = ['IfcFeatureElement', 'IfcPort', 'IfcStructuralItem', 'IfcStructuralActivity'];
const GENERIC_TYPES = ['IfcTypeObject', 'IfcTypeProduct', 'IfcBuildingElementProxyType'];

function* idFaults({ objects }: IfcFile, entity: Entity): ObjectFaults {
  const globalId = entity.text('GlobalId');
  if (!globalId) yield ['invalid-global-id', 'has no GlobalId.'];
  else if (!GLOBAL_ID.test(globalId))
    yield ['invalid-global-id', `has the GlobalId ${quote(globalId)}, which is not 128 bits in 22 base-64 digits.`];
  if (globalId && objects.ids.rankOf(entity.id) > 1)
    yield ['duplicate-global-id', `has the GlobalId ${quote(globalId)}, which another object has too.`];
}

function* setFaults(sets: DecodedSet[]): ObjectFaults {
  const seen = new Map<string, number>();
  for (const { name, repeatedNames } of sets) {
    seen.set(name, (seen.get(name) ?? 0) + 1);
    if (seen.get(name) === 2) yield ['duplicate-set', `has several sets named ${quote(name)}. They are shown as one.`];
    for (const property of new Set(repeatedNames))
      yield [
        'duplicate-property',
        `has several properties named ${quote(property)} in ${quote(name)}. The last is shown.`,
      ];
  }
}

const hasBody = (records: Records, product: Entity): boolean =>
  records
    .entities(records.entity(product.ref('Representation'))?.refs('Representations') ?? [])
    .some((representation) => representation.text('RepresentationIdentifier')?.toLowerCase() === 'body');

function* elementFaults({ records }: IfcFile, entity: Entity): ObjectFaults {
  const { spatialParent, endsCycle } = containmentOf(records, entity.id);
  const containers = records.linked(entity.id, 'container').filter((node) => records.roleOf(node) === 'node');
  if (endsCycle) yield ['aggregation-cycle', 'is a part of itself. The link that closes the cycle is ignored.'];
  if (containers.length > 1)
    yield ['multiple-containers', `is contained in ${containers.length} places. It is shown in the first.`];
  if (spatialParent === undefined && !NEVER_CONTAINED.some((name) => entity.is(name)))
    yield ['no-container', 'is in no site, building, storey or space.'];
  const parts = entity.is('IfcStair') && hasBody(records, entity) ? records.linked(entity.id, 'parts') : [];
  if (records.entities(parts).some((part) => hasBody(records, part)))
    yield ['body-on-assembly', 'has a Body, and so have its parts. It would be drawn and measured twice.'];
}

function fitsType({ schema }: IfcFile, entity: Entity, type: Entity): boolean {
  const kind = entity.class.name.replace(/(Standard|Elemented)Case$/, '');
  if (type.is(`${kind}Type`) || type.is(`${kind}Style`)) return true;
  if (kind === 'IfcSpace') return false;
  // IFC2X3 lacks many type classes, IfcStairType among them, and types occurrences by their more specific kinds.
  if (schema === 'IFC2X3') return kind !== 'IfcStair' || GENERIC_TYPES.includes(type.class.name);
  return !classOf(schema, `${kind}Type`);
}

function* typeFaults(file: IfcFile, entity: Entity, type: Entity | undefined): ObjectFaults {
  const namedByType = ownPredefinedType(entity) !== 'USERDEFINED' && type?.text('ElementType');
  if (predefinedTypeOf(entity, type) === 'USERDEFINED' && !entity.text('ObjectType') && !namedByType)
    yield ['user-defined-without-object-type', 'is USERDEFINED, but has no ObjectType to say what it is.'];
  if (type && !fitsType(file, entity, type))
    yield [
      'wrong-type-object',
      `is typed by ${formatObjectName(type.class.name, type.text('Name'))}, which is for another class.`,
    ];
}

/** Lists all findings about one object or type object. */
export function objectFindings(file: IfcFile, record: number): Finding[] {
  const { records, objects } = file;
  const entity = records.entity(record) as Entity;
  const role = records.roleOf(record);
  const type = records.entity(typeRecordOf(records, record));
  const sets = objects.sets.of(entity);
  const object = { id: objects.ids.of(entity), class: entity.class.name, name: entity.text('Name') };
  const faults = [...idFaults(file, entity), ...setFaults(sets)];
  if (role !== 'type')
    faults.push(...(role === 'node' ? nodeFaults : elementFaults)(file, entity), ...typeFaults(file, entity, type));
  const findings = faults.map(([code, what]) => ({
    code,
    object: object.id,
    detail: `${formatObjectName(object.class, object.name)} ${what}`,
  }));
  if (role === 'type') return findings;
  const mergedSets = mergeSets(mergeSetsByName(objects.sets.of(type)), mergeSetsByName(sets));
  return [...findings, ...propertyFindings(file.schema, { ...object, sets: mergedSets })];
}
