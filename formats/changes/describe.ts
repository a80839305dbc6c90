import { mergeSets } from '../../core/edits/overlay.ts';
import type { PlaceChange } from '../../core/schemas/changes.ts';
import type { FileObject, PropertyValue, Reference, Sets } from '../../core/schemas/objects.ts';
import type { Entity } from '../ifc/entity.ts';
import type { IfcFile } from '../ifc/file.ts';
import { worldMatrix } from '../ifc/placement.ts';
import { refsIn, scalarOf } from '../ifc/step/values.ts';
import type { ShapeFingerprints } from './shape-fingerprints.ts';

/** Holds all that is compared of an object, with no trace of record numbers, record order or owner history. */
export interface ObjectDescription {
  id: string;
  attributes: Map<string, PropertyValue>;
  place: Record<PlaceChange['name'], Reference | null>;
  sets: Sets;
  /**
   * The placement is a world matrix with its origin in metres, followed by the fingerprint of a placement on a grid or
   * along a line, or by 0.
   */
  placement: number[];
  shape: number;
}

/** An object shows these attributes under names of its own, in metres, or with its type's value as the default. */
const ATTRIBUTES_WITH_OWN_FIELDS =
  /^(GlobalId|Name|Description|ObjectType|Tag|LongName|CompositionType|PredefinedType|ShapeType|InteriorOrExteriorSpace|Elevation(WithFlooring|OfRefHeight)?)$/;
const COMPARED_FIELDS = [
  'class',
  'name',
  'description',
  'objectType',
  'tag',
  'predefinedType',
  'longName',
  'composition',
  'elevationWithFlooring',
  'elevationOfRefHeight',
] as const;

/** Sorts items by their content, since relationships come in the order of their records, which means nothing. */
const sortByJson = (items: unknown[] = []): unknown[] =>
  items
    .map((item) => [JSON.stringify(item), item] as const)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, item]) => item);

/** Types and groups are compared by name: they are not objects, and exporters give them new ids freely. */
const nameOf = (reference: Reference): string => reference.name ?? reference.class;

function attributesOf(object: FileObject, entity: Entity, referencedIn: Reference[]): ObjectDescription['attributes'] {
  const attributes = new Map<string, PropertyValue>(COMPARED_FIELDS.map((field) => [field, object[field] ?? null]));
  // The elevation of any other node only repeats its placement.
  if (entity.is('IfcBuildingStorey')) attributes.set('elevation', object.elevation ?? null);
  for (const name of entity.class.attributes) {
    const value = entity.get(name);
    if (ATTRIBUTES_WITH_OWN_FIELDS.test(name) || value === null || refsIn(value).length) continue;
    attributes.set(
      name.replace(/^./, (first) => first.toLowerCase()),
      Array.isArray(value) ? value.map(scalarOf) : scalarOf(value),
    );
  }
  return attributes
    .set('type', object.type && nameOf(object.type))
    .set('materials', sortByJson(object.materials))
    .set('classifications', sortByJson(object.classifications))
    .set('groups', sortByJson(object.groups.map(nameOf)))
    .set('servedBy', sortByJson(object.servedBy?.map(nameOf)))
    .set('referencedIn', sortByJson(referencedIn.map(nameOf)));
}

function placementOf({ records, units }: IfcFile, entity: Entity, fingerprints: ShapeFingerprints): number[] {
  const id = entity.ref('ObjectPlacement');
  const matrix = worldMatrix(records, id).map((cell, index) =>
    index >= 12 && index < 15 ? cell * units.metresPerUnit : cell,
  );
  return [...matrix, id === null || records.classOf(id)?.name === 'IfcLocalPlacement' ? 0 : fingerprints.of(id)];
}

export function describeObject(file: IfcFile, record: number, fingerprints: ShapeFingerprints): ObjectDescription {
  const { records, objects } = file;
  const [object, entity] = [objects.read(record) as FileObject, records.entity(record) as Entity];
  const referenceTo = (id: string | null | undefined): Reference | null => {
    const target = id ? records.entity(objects.recordOf(id)) : undefined;
    return id && target ? { id, class: target.class.name, name: target.text('Name') } : null;
  };
  const shape = fingerprints.of(entity.ref('Representation'));
  return {
    id: object.id,
    attributes: attributesOf(
      object,
      entity,
      object.referencedIn.flatMap((id) => referenceTo(id) ?? []),
    ),
    place: {
      parent: referenceTo(object.parent),
      container: referenceTo(object.container),
      storey: referenceTo(object.storey),
      partOf: referenceTo(object.partOf),
    },
    sets: mergeSets(object.inherited, object.own),
    placement: placementOf(file, entity, fingerprints),
    // The same numbers in another unit are another shape.
    shape: shape * file.units.metresPerUnit,
  };
}
