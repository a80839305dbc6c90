import { inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import { listed } from '../describe.ts';
import type { MaterialFacet } from '../ids.ts';
import type { Model } from '../model.ts';
import { type FacetContext, type FacetTest, NOTHING, verdict } from './outcome.ts';

const PARTS = [
  'ForLayerSet',
  'ForProfileSet',
  'ForProfileEndSet',
  'MaterialLayers',
  'MaterialProfiles',
  'MaterialConstituents',
  'Materials',
  'Material',
];
const NAMES = ['Name', 'LayerSetName', 'Category'];

/**
 * Collects the names and categories of materials, and of the sets, layers, profiles and constituents that hold them.
 */
function namesUnder(associated: number[], model: Model): string[] {
  const names = new Set<string>();
  const reached = new Set(associated);
  for (const id of reached) {
    model.spent.work += 2;
    const part = model.entity(id);
    if (!part) continue;
    for (const attribute of NAMES) names.add(part.text(attribute) ?? '');
    for (const attribute of PARTS) for (const below of part.refs(attribute)) reached.add(below);
  }
  names.delete('');
  return [...names];
}

function associatedWith(entity: Entity, model: Model): number[] {
  const own = model.linked(entity, 'materials');
  const type = own.length ? undefined : model.typeOf(entity);
  return (type ? model.linked(type, 'materials') : own).filter((id) => model.entity(id));
}

export function materialTest(facet: MaterialFacet, { model, testOf }: FacetContext): FacetTest {
  const isName = facet.value && testOf(facet.value);
  return {
    admits: (ifcClass) => inherits(ifcClass, 'IfcObjectDefinition'),
    on(entity) {
      const associated = associatedWith(entity, model);
      if (!associated.length) return NOTHING;
      const holds = !isName || namesUnder(associated, model).some((name) => isName(name));
      return verdict(holds, () => listed(namesUnder(associated, model)) || 'a material without a name');
    },
  };
}
