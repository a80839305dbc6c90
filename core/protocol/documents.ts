// These types say what the two live documents hold: for each Y.Map, the plain JSON under its keys.
import type { EditRecord, EditState } from '../schemas/edits.ts';
import type { Action, Comment, IssueRecord } from '../schemas/issues.ts';
import type { Node, PropertyKind } from '../schemas/objects.ts';
import type { IfcSchema } from '../schemas/revisions.ts';

/** A review shows this revision of its model. */
export interface CurrentRevision {
  /** This is the revision's id. */
  id: string;
  /** The number counts the model's uploads, in the order in which they started. */
  number: number;
  /** The revision's file is written in this IFC schema. */
  schema: IfcSchema;
}

export const standardKey = ({ set, name }: { set: string; name: string }): string => `${set}.${name}`;

export interface ModelMaps {
  /** This map has the nodes of the current revision's spatial structure, by id. */
  structure: Node;
  /** This map has the live edits, by id. */
  edits: EditRecord;
  /**
   * This map has the edits' states against the file, by edit id. `unit` is the one in which the edit was made, and is
   * given where the file now has another.
   */
  states: { state: EditState; object: string; unit?: string };
  /**
   * Clients have no templates, so this map has what the standard says of the properties that edits have added, by
   * `standardKey`.
   */
  standard: { type: string; kind: PropertyKind };
  /** This map has one key, `current`. Its `units` give the symbol of the file's unit for each data type. */
  revision: CurrentRevision & { units: Record<string, string> };
}

export interface ProjectMaps {
  issues: IssueRecord;
  comments: Comment;
  actions: Action;
}
