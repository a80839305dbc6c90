// An IDS file is kept as plain data, so that it can be sent to the object that holds the model.

export type Cardinality = 'required' | 'optional' | 'prohibited';

export const BOUND_KINDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const;
export const SIZE_KINDS = ['length', 'minLength', 'maxLength', 'totalDigits', 'fractionDigits'] as const;
export type BoundKind = (typeof BOUND_KINDS)[number];
export type SizeKind = (typeof SIZE_KINDS)[number];

/** All parts of a constraint must hold. A simple value of IDS becomes a constraint with a single option. */
export type Constraint = { options?: string[]; patterns?: string[] } & Partial<Record<BoundKind, string>> &
  Partial<Record<SizeKind, number>>;

export const RELATIONS = [
  'IFCRELAGGREGATES',
  'IFCRELASSIGNSTOGROUP',
  'IFCRELCONTAINEDINSPATIALSTRUCTURE',
  'IFCRELNESTS',
  'IFCRELVOIDSELEMENT IFCRELFILLSELEMENT',
] as const;
export type Relation = (typeof RELATIONS)[number];

export interface EntityFacet {
  kind: 'entity';
  name: Constraint;
  predefinedType?: Constraint;
}
export interface AttributeFacet {
  kind: 'attribute';
  name: Constraint;
  value?: Constraint;
}
export interface PropertyFacet {
  kind: 'property';
  propertySet: Constraint;
  baseName: Constraint;
  dataType?: string;
  value?: Constraint;
}
export interface ClassificationFacet {
  kind: 'classification';
  system: Constraint;
  value?: Constraint;
}
export interface MaterialFacet {
  kind: 'material';
  value?: Constraint;
}
export interface PartOfFacet {
  kind: 'partOf';
  entity: EntityFacet;
  relation?: Relation;
}

export type Facet = EntityFacet | AttributeFacet | PropertyFacet | ClassificationFacet | MaterialFacet | PartOfFacet;

export interface Requirement {
  facet: Facet;
  cardinality: Cardinality;
  instructions?: string;
}

export interface Specification {
  name: string;
  identifier?: string;
  description?: string;
  instructions?: string;
  cardinality: Cardinality;
  applicability: Facet[];
  requirements: Requirement[];
}

export interface ParsedIds {
  title: string;
  /** The file has this many specifications. */
  count: number;
  /** Each part is a JSON list of specifications, which `parseSpecifications` reads. */
  parts: string[];
  /** Lists every distinct pattern in the file. */
  patterns: string[];
}
