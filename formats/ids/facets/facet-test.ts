import type { IfcClass } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import type { CheckedModel } from '../checked-model.ts';
import type { Scalar, ValueTest } from '../constraint.ts';
import type { Constraint } from '../ids.ts';
import type { IdsPropertyReader } from '../properties.ts';

/** Describes what a facet finds on one entity. Each cardinality reads a different member. */
export interface FacetResult {
  /** The data is there and fits the facet. The applicability and `required` ask for this. */
  holds: boolean;
  /** Some data is there that does not fit the facet, which fails `optional`. */
  contradicts: boolean;
  /** The data exists, which fails `prohibited`. It defaults to `holds`, but an empty value also exists. */
  exists?: boolean;
  /** Describes what was found. Most results are never reported, so the text is built only on request. */
  found(): string | null;
  property?: { set: string; name: string };
}

export interface FacetTest {
  /** Returns false if no entity of this class can satisfy the facet. */
  canMatchClass(ifcClass: IfcClass): boolean;
  evaluate(entity: Entity): FacetResult;
}

export interface FacetContext {
  model: CheckedModel;
  properties: IdsPropertyReader;
  compileConstraint(constraint: Constraint): ValueTest;
}

export const NOT_FOUND: FacetResult = { holds: false, contradicts: false, found: () => null };

export const foundResult = (holds: boolean, found: () => string | null): FacetResult => ({
  holds,
  contradicts: !holds,
  found,
});

/** Writes a value without the noise that converting a unit leaves in the last digits. */
export const formatValue = (value: Scalar): string =>
  String(typeof value === 'number' ? Number(value.toPrecision(12)) : value);
