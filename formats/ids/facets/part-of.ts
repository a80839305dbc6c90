import { inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import type { LinkName } from '../../ifc/links.ts';
import type { CheckedModel } from '../checked-model.ts';
import { summarizeList } from '../describe.ts';
import type { PartOfFacet, Relation } from '../ids.ts';
import { entityTest } from './entity.ts';
import { type FacetContext, type FacetTest, foundResult, NOT_FOUND } from './facet-test.ts';

const LINKS_BY_RELATION: Record<Relation, LinkName[]> = {
  IFCRELAGGREGATES: ['whole'],
  IFCRELASSIGNSTOGROUP: ['groups'],
  IFCRELCONTAINEDINSPATIALSTRUCTURE: ['container'],
  IFCRELNESTS: ['nestedIn'],
  'IFCRELVOIDSELEMENT IFCRELFILLSELEMENT': ['voids', 'fills'],
};

/** Yields all that an entity is part of, at any distance, nearest first. */
function* ancestorsOf(entity: Entity, links: LinkName[], model: CheckedModel): Generator<Entity> {
  const reached = new Set([entity.id]);
  for (const id of reached) {
    const current = model.entity(id);
    if (!current) continue;
    if (id !== entity.id) yield current;
    for (const link of links) for (const ancestor of model.linked(current, link)) reached.add(ancestor);
  }
}

export function partOfTest(facet: PartOfFacet, context: FacetContext): FacetTest {
  const links = facet.relation ? LINKS_BY_RELATION[facet.relation] : Object.values(LINKS_BY_RELATION).flat();
  const wanted = entityTest(facet.entity, context);
  return {
    canMatchClass: (ifcClass) => inherits(ifcClass, 'IfcObjectDefinition'),
    evaluate(entity) {
      const others: (() => string | null)[] = [];
      for (const ancestor of ancestorsOf(entity, links, context.model)) {
        const result = wanted.evaluate(ancestor);
        if (result.holds) return result;
        others.push(result.found);
      }
      return others.length
        ? foundResult(false, () => summarizeList(others.flatMap((found) => found() ?? [])))
        : NOT_FOUND;
    },
  };
}
