import type { IfcSchema } from '../../core/schemas/revisions.ts';
import { ObjectCatalog } from './objects/catalog.ts';
import { ObjectReader } from './objects/objects.ts';
import { Records } from './records.ts';
import type { FileState } from './state.ts';
import type { BlobStore } from './store/store.ts';
import { Units } from './units.ts';

/** Finds the project's unit assignment, or else the first one in the file. */
function unitAssignmentOf(records: Records): number | null {
  const projects = records.entities(new ObjectCatalog(records).records({ role: 'node', class: 'IfcProject' }).take(1));
  const assignment = projects[0]?.ref('UnitsInContext') ?? null;
  if (assignment !== null && records.has(assignment)) return assignment;
  return records.idsOf('IfcUnitAssignment').next().value ?? null;
}

/** Gives access to a file that has been read. All access is synchronous, through one cache that all files share. */
export class IfcFile {
  readonly schema: IfcSchema;
  readonly state: FileState;
  readonly records: Records;
  readonly units: Units;
  readonly objects: ObjectReader;

  constructor(store: BlobStore, state: FileState) {
    this.state = state;
    this.records = new Records(store, state);
    this.schema = this.records.schema;
    this.units = new Units(this.records, unitAssignmentOf(this.records));
    this.objects = new ObjectReader(this.records, this.units, state);
  }
}
