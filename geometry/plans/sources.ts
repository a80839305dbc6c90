// These functions choose which of a product's representations give which part of a plan.
import type { Entity } from '../../formats/ifc/entity.ts';
import type { LinkName } from '../../formats/ifc/links.ts';
import type { Records } from '../../formats/ifc/records.ts';
import type { Source } from './mesh/sub-model.ts';

type Choice = (identifier: string, type: string) => boolean;

const NOT_SOLID = /^(BoundingBox|Curve|Geometric|Annotation|Point)/i;
const named =
  (pattern: RegExp): Choice =>
  (identifier) =>
    pattern.test(identifier);

/** For each purpose, the best choice comes first. */
const CHOICES = {
  body: [
    named(/^Body$/i),
    (identifier, type) => /^(Body.+|Facetation|Mesh|Model|Design|)$/i.test(identifier) && !NOT_SOLID.test(type),
  ],
  footprint: [named(/^FootPrint$/i), named(/^(Plan|Boundary)$/i)],
  axis: [named(/^(Axis|WalkingLine)$/i)],
} satisfies Record<string, Choice[]>;

/** Finds a product's representations for a purpose. Returns an empty list if it has none. */
export function sourceOf(records: Records, product: Entity, purpose: keyof typeof CHOICES): Source[] {
  const all = records.entities(records.entity(product.ref('Representation'))?.refs('Representations') ?? []);
  for (const isChosen of CHOICES[purpose]) {
    const chosen = all.filter((shown) =>
      isChosen(shown.text('RepresentationIdentifier') ?? '', shown.text('RepresentationType') ?? ''),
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
export function bodiesOf(records: Records, product: Entity, counts: (part: Entity) => boolean): Source[] {
  const own = sourceOf(records, product, 'body');
  if (own.length) return own;
  return reachedFrom(records, product, 'parts')
    .slice(1)
    .filter(counts)
    .flatMap((part) => sourceOf(records, part, 'body'));
}

/** Returns the bodies of the openings in these products. */
export const voidsOf = (records: Records, products: Entity[]): Source[] =>
  products
    .flatMap(({ id }) => records.entities(records.linked(id, 'openings')))
    .flatMap((opening) => sourceOf(records, opening, 'body'));
