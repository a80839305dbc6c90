import type { Cardinality, Facet } from '../ids.ts';
import { attributeTest } from './attribute.ts';
import { classificationTest } from './classification.ts';
import { entityTest } from './entity.ts';
import type { FacetContext, FacetResult, FacetTest } from './facet-test.ts';
import { materialTest } from './material.ts';
import { partOfTest } from './part-of.ts';
import { propertyTest } from './property.ts';

export function facetTest(facet: Facet, context: FacetContext): FacetTest {
  switch (facet.kind) {
    case 'entity':
      return entityTest(facet, context);
    case 'attribute':
      return attributeTest(facet, context);
    case 'property':
      return propertyTest(facet, context);
    case 'classification':
      return classificationTest(facet, context);
    case 'material':
      return materialTest(facet, context);
    case 'partOf':
      return partOfTest(facet, context);
  }
}

export function satisfies({ holds, contradicts, exists = holds }: FacetResult, cardinality: Cardinality): boolean {
  return cardinality === 'required' ? holds : cardinality === 'optional' ? !contradicts : !exists;
}
