import { sameJson } from '../../../core/json.ts';
import { type ModelMaps, standardKey } from '../../../core/protocol/documents.ts';
import { kindOfTemplate, templateOf } from '../../../core/standard/templates.ts';
import type { StoredDocument } from '../../sync/document.ts';
import type { LoggedEdit } from './edit-log.ts';

/**
 * Writes an edit's state into the live document, or removes an edit that has ended. Only an edit that a revision has
 * affected has an entry in `states`.
 */
export function writeStateToDocument(document: StoredDocument<ModelMaps>, edit: LoggedEdit): void {
  const { record, annotations, state, object, live } = edit;
  const entry =
    state === 'other-unit' ? ({ state: 'conflict', object, unit: annotations.unit } as const) : { state, object };
  if (!live) document.delete('edits', record.id);
  if (!live || (state === 'pending' && object === record.object)) document.delete('states', record.id);
  else if (!sameJson(document.get('states', record.id), entry)) document.set('states', record.id, entry);
}

/**
 * Writes a live edit into the document, unless its author's update already has. It adds the edit's state and the
 * standard's type for the property, which clients need to show it.
 */
export function writeEditToDocument(document: StoredDocument<ModelMaps>, edit: LoggedEdit): void {
  const { record } = edit;
  if (!document.get('edits', record.id)) document.set('edits', record.id, record);
  writeStateToDocument(document, edit);
  const schema = document.get('revision', 'current')?.schema;
  const template = schema && templateOf(schema, record.set, record.name);
  if (template?.type && document.get('standard', standardKey(record))?.type !== template.type)
    document.set('standard', standardKey(record), { type: template.type, kind: kindOfTemplate(record.set, template) });
}
