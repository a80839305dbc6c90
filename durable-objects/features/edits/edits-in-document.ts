import { sameJson } from '../../../core/json.ts';
import { type ModelMaps, standardKey } from '../../../core/protocol/documents.ts';
import { kindOfTemplate, templateOf } from '../../../core/standard/templates.ts';
import type { StoredDocument } from '../../sync/document.ts';
import type { LoggedEdit } from './edit-log.ts';

/**
 * Makes the live document show an edit as the log has it, or removes one that has ended. Only an edit that a revision
 * has affected has an entry in `states`. Clients need the standard's type for the property to show the edit.
 */
export function writeEditToDocument(document: StoredDocument<ModelMaps>, edit: LoggedEdit): void {
  const { record, annotations, state, object, live } = edit;
  const entry =
    state === 'other-unit' ? ({ state: 'conflict', object, unit: annotations.unit } as const) : { state, object };
  if (!live || (state === 'pending' && object === record.object)) document.delete('states', record.id);
  else if (!sameJson(document.get('states', record.id), entry)) document.set('states', record.id, entry);
  if (!live) return void document.delete('edits', record.id);

  if (!document.get('edits', record.id)) document.set('edits', record.id, record);
  const schema = document.get('revision', 'current')?.schema;
  const template = schema && templateOf(schema, record.set, record.name);
  if (template?.type && document.get('standard', standardKey(record))?.type !== template.type)
    document.set('standard', standardKey(record), { type: template.type, kind: kindOfTemplate(record.set, template) });
}
