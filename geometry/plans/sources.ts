// These functions choose which of a product's representations give which part of a plan.
import type { Entity } from '../../formats/ifc/entity.ts';
import type { LinkName } from '../../formats/ifc/links.ts';
import type { Records } from '../../formats/ifc/records.ts';
import type { ShapeSource } from './mesh/sub-model.ts';

type RepresentationTest = (identifier: string, type: string) => boolean;

const NOT_SOLID = /^(BoundingBox|Curve|Geometric|Annotation|Point)/i;
const identifierMatches =
  (pattern: RegExp): RepresentationTest =>
  (identifier) =>
    pattern.test(identifier);

/** For each purpose, the best choice comes first. */
const REPRESENTATION_TESTS = {
  body: [
    identifierMatches(/^Body$/i),
    (identifier, type) => /^(Body.+|Facetation|Mesh|Model|Design|)$/i.test(identifier) && !NOT_SOLID.test(type),
  ],
  footprint: [identifierMatches(/^FootPrint$/i), identifierMatches(/^(Plan|Boundary)$/i)],
  axis: [identifierMatches(/^(Axis|WalkingLine)$/i)],
} satisfies Record<string, RepresentationTest[]>;

/** Finds a product's representations for a purpose. Returns an empty list if it has none. */
export function shapeSourcesOf(
  records: Records,
  product: Entity,
  purpose: keyof typeof REPRESENTATION_TESTS,
): ShapeSource[] {
  const all = records.entities(records.entity(product.ref('Representation'))?.refs('Representations') ?? []);
  for (const isChosen of REPRESENTATION_TESTS[purpose]) {
    const chosen = all.filter((representation) =>
      isChosen(representation.text('RepresentationIdentifier') ?? '', representation.text('RepresentationType') ?? ''),
    );
    if (chosen.length)
      return [{ placement: product.ref('ObjectPlacement'), representations: chosen.map(({ id }) => id) }];
  }
  return [];
}

/** Lists a product, and all that a link leads to from it at any depth. */
export function reachedFrom(records: Records, product: Entity, link: LinkName): Entity[] {
  const found = new Map([[product.id, product]]);
  for (const id of found.keys())
    for (const { to } of records.links(id, link)) {
      const next = found.has(to) ? undefined : records.entity(to);
      if (next) found.set(to, next);
    }
  return [...found.values()];
}

/** Returns a product's Body, or else those of the parts that `accepts` passes. */
export function bodiesOf(records: Records, product: Entity, accepts: (part: Entity) => boolean): ShapeSource[] {
  const own = shapeSourcesOf(records, product, 'body');
  if (own.length) return own;
  return reachedFrom(records, product, 'parts')
    .slice(1)
    .filter(accepts)
    .flatMap((part) => shapeSourcesOf(records, part, 'body'));
}

/** Returns the bodies of the openings in these products. */
export const voidsOf = (records: Records, products: Entity[]): ShapeSource[] =>
  products
    .flatMap(({ id }) => records.entities(records.linked(id, 'openings')))
    .flatMap((opening) => shapeSourcesOf(records, opening, 'body'));
