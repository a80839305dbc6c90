import type { PropertyReader } from '../objects/properties.ts';
import type { Records } from '../records.ts';
import type { FileDraft } from './draft.ts';
import type { RelationshipEditor } from './relationships.ts';
import type { RootAttributeFactory } from './root-attributes.ts';
import type { UsageCounter } from './usage.ts';

/** Holds what the steps of one write-back share. */
export interface WriteBackContext {
  records: Records;
  properties: PropertyReader;
  draft: FileDraft;
  usage: UsageCounter;
  rootAttributes: RootAttributeFactory;
  relationships: RelationshipEditor;
}
