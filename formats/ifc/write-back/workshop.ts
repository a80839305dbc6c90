import type { PropertyReader } from '../objects/properties.ts';
import type { Records } from '../records.ts';
import type { Draft } from './draft.ts';
import type { Relationships } from './relationships.ts';
import type { Roots } from './roots.ts';
import type { Usage } from './usage.ts';

/** Holds what the steps of one write-back share. */
export interface Workshop {
  records: Records;
  properties: PropertyReader;
  draft: Draft;
  usage: Usage;
  roots: Roots;
  relationships: Relationships;
}
