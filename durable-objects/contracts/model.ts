import type { ModelArchiveApi, TableTransferApi } from './archive.ts';
import type { ModelChecksApi } from './checks.ts';
import type { EditsApi } from './edits.ts';
import type { FindingsApi } from './findings.ts';
import type { PinResolverApi } from './issues.ts';
import type { RoomApi } from './members.ts';
import type { ModelRemovalApi, RevisionsApi, UploadsApi } from './models.ts';
import type { ModelObjectsApi } from './objects.ts';
import type { SheetsApi } from './sheets.ts';

/** Others can call these on a model's object, through `modelAt`. */
export interface ModelServices {
  room: RoomApi;
  revisions: RevisionsApi;
  uploads: UploadsApi;
  removal: ModelRemovalApi;
  edits: EditsApi;
  objects: ModelObjectsApi;
  findings: FindingsApi;
  pins: PinResolverApi;
  sheets: SheetsApi;
  checks: ModelChecksApi;
  archive: ModelArchiveApi;
  tables: TableTransferApi;
}
