import { inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import type { CheckedModel } from '../checked-model.ts';
import { summarizeList } from '../describe.ts';
import type { MaterialFacet } from '../ids.ts';
import { type FacetContext, type FacetTest, foundResult, NOT_FOUND } from './facet-test.ts';

const PART_ATTRIBUTES = [
  'ForLayerSet',
  'ForProfileSet',
  'ForProfileEndSet',
  'MaterialLayers',
  'MaterialProfiles',
  'MaterialConstituents',
  'Materials',
  'Material',
];
const NAME_ATTRIBUTES = ['Name', 'LayerSetName', 'Category'];

/** Collects the names and categories of materials and of the sets, layers, profiles and constituents holding them. */
function namesUnder(associated: number[], model: CheckedModel): string[] {
  const names = new Set<string>();
  const reached = new Set(associated);
  for (const id of reached) {
    model.cost.work += 2;
    const part = model.entity(id);
    if (!part) continue;
    for (const attribute of NAME_ATTRIBUTES) names.add(part.text(attribute) ?? '');
    for (const attribute of PART_ATTRIBUTES) for (const below of part.refs(attribute)) reached.add(below);
  }
  names.delete('');
  return [...names];
}

function materialsOf(entity: Entity, model: CheckedModel): number[] {
  const own = model.linked(entity, 'materials');
  const type = own.length ? undefined : model.typeOf(entity);
  return (type ? model.linked(type, 'materials') : own).filter((id) => model.entity(id));
}

export function materialTest(facet: MaterialFacet, { model, compileConstraint }: FacetContext): FacetTest {
  const isName = facet.value && compileConstraint(facet.value);
  return {
    canMatchClass: (ifcClass) => inherits(ifcClass, 'IfcObjectDefinition'),
    evaluate(entity) {
      const associated = materialsOf(entity, model);
      if (!associated.length) return NOT_FOUND;
      const holds = !isName || namesUnder(associated, model).some((name) => isName(name));
      return foundResult(holds, () => summarizeList(namesUnder(associated, model)) || 'a material without a name');
    },
  };
}
