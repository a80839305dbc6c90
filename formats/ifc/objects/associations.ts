import type { Classification, Material } from '../../../core/schemas/objects.ts';
import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';

/** These attributes lead from a usage or a set of materials down to its layers, profiles, constituents or materials. */
const PART_ATTRIBUTES = [
  'ForLayerSet',
  'ForProfileSet',
  'MaterialLayers',
  'MaterialProfiles',
  'MaterialConstituents',
  'Materials',
];
const MAX_MATERIAL_DEPTH = 2;
const MAX_CLASSIFICATION_DEPTH = 32;

function materialsIn(records: Records, entity: Entity, depth = 0): Material[] {
  const parts = PART_ATTRIBUTES.filter((attribute) => entity.class.attributes.includes(attribute));
  if (parts.length) {
    const ids = depth < MAX_MATERIAL_DEPTH ? parts.flatMap((attribute) => entity.refs(attribute)) : [];
    return records.entities(ids).flatMap((part) => materialsIn(records, part, depth + 1));
  }
  const material = entity.is('IfcMaterial') ? entity : records.entity(entity.ref('Material'));
  const category = material?.text('Category') || entity.text('Category');
  const thickness = entity.number('LayerThickness');
  const name = material?.text('Name') ?? entity.text('Name');
  return [{ name, ...(category && { category }), ...(thickness !== null && { thickness }) }];
}

export const materialsOf = (records: Records, record: number): Material[] =>
  records.linked(record, 'materials').flatMap((id) =>
    records.store.memoize(`materials ${id}`, () => {
      const value = records.entities([id]).flatMap((entity) => materialsIn(records, entity));
      return { value, bytes: 2 * JSON.stringify(value).length };
    }),
  );

function classificationOf(records: Records, entity: Entity): Classification {
  if (entity.is('IfcClassification')) return { system: entity.text('Name'), code: null, name: null };
  let source = records.entity(entity.ref('ReferencedSource'));
  for (let depth = 0; source?.is('IfcClassificationReference') && depth < MAX_CLASSIFICATION_DEPTH; depth++)
    source = records.entity(source.ref('ReferencedSource'));
  const facets = records.entities(entity.refs('NotationFacets')).map((facet) => facet.text('NotationValue'));
  return {
    system: source?.text('Name') ?? null,
    code: entity.text('Identification') ?? entity.text('ItemReference') ?? (facets.join(' ') || null),
    name: entity.text('Name'),
  };
}

export const classificationsOf = (records: Records, record: number): Classification[] =>
  records.entities(records.linked(record, 'classifications')).map((entity) => classificationOf(records, entity));
