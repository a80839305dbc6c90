import { inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import type { LinkName } from '../../ifc/links.ts';
import { listed } from '../describe.ts';
import type { PartOfFacet, Relation } from '../ids.ts';
import type { Model } from '../model.ts';
import { entityTest } from './entity.ts';
import { type FacetContext, type FacetTest, NOTHING, verdict } from './outcome.ts';

const UPWARDS: Record<Relation, LinkName[]> = {
  IFCRELAGGREGATES: ['whole'],
  IFCRELASSIGNSTOGROUP: ['groups'],
  IFCRELCONTAINEDINSPATIALSTRUCTURE: ['container'],
  IFCRELNESTS: ['nestedIn'],
  'IFCRELVOIDSELEMENT IFCRELFILLSELEMENT': ['voids', 'fills'],
};

/** Yields all that an entity is part of, at any distance, nearest first. */
function* wholesOf(entity: Entity, links: LinkName[], model: Model): Generator<Entity> {
  const reached = new Set([entity.id]);
  for (const id of reached) {
    const at = model.entity(id);
    if (!at) continue;
    if (id !== entity.id) yield at;
    for (const link of links) for (const whole of model.linked(at, link)) reached.add(whole);
  }
}

export function partOfTest(facet: PartOfFacet, context: FacetContext): FacetTest {
  const links = facet.relation ? UPWARDS[facet.relation] : Object.values(UPWARDS).flat();
  const wanted = entityTest(facet.entity, context);
  return {
    admits: (ifcClass) => inherits(ifcClass, 'IfcObjectDefinition'),
    on(entity) {
      const others: (() => string | null)[] = [];
      for (const whole of wholesOf(entity, links, context.model)) {
        const outcome = wanted.on(whole);
        if (outcome.holds) return outcome;
        others.push(outcome.found);
      }
      return others.length ? verdict(false, () => listed(others.flatMap((found) => found() ?? []))) : NOTHING;
    },
  };
}
