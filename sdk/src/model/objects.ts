import type { ModelObject, ObjectFilter, ObjectOutline, SetTemplate } from '../../../core/schemas/objects.ts';
import { Resource } from '../http/resource.ts';
import { path } from '../http/transport.ts';

/** This option reads a given revision in place of the current one. */
export interface AtRevision {
  /** The call reads the file of the revision with this id as it is, without edits. */
  revision?: string;
}

/** This query narrows a list of objects as `ObjectFilter` does, and may name a `revision`. */
export type ObjectQuery = ObjectFilter &
  AtRevision & {
    /** This is the size of the pages that are fetched, not the length of the list. */
    limit?: number;
  };

/**
 * `model.objects` reads a model's objects: those of the current revision with the live edits applied, or those of a
 * given revision as its file has them.
 */
export class Objects extends Resource {
  /**
   * Lists the objects that match a query, each with all its property sets. Needs the role `viewer`.
   *
   * @example
   * ```ts
   * for await (const wall of model.objects.list({ class: 'IfcWall', within: storeyId }))
   *   console.log(wall.name, wall.sets.Pset_WallCommon?.FireRating?.value);
   * ```
   */
  list(query?: ObjectQuery): AsyncIterable<ModelObject> {
    return this.transport.list(`${this.base}/objects`, query);
  }

  /** Lists objects by name and place only, which is far cheaper than `list`. Needs the role `viewer`. */
  outlines(query?: ObjectQuery): AsyncIterable<ObjectOutline> {
    return this.transport.list(`${this.base}/outlines`, query);
  }

  /** Lists type objects, such as an IfcWallType, with their property sets. Needs the role `viewer`. */
  types(query?: Omit<ObjectQuery, 'within' | 'type'>): AsyncIterable<ModelObject> {
    return this.transport.list(`${this.base}/types`, query);
  }

  /**
   * Fetches an object or a type object with all its property sets. Needs the role `viewer`.
   *
   * @example
   * ```ts
   * const { name, type, sets } = await model.objects.get(wallId);
   * ```
   */
  get(id: string, query?: AtRevision): Promise<ModelObject> {
    return this.transport.json('GET', this.base + path`/objects/${id}`, { query });
  }

  /** Lists the sets that the IFC standard defines for an object's class. Needs the role `viewer`. */
  templates(id: string): AsyncIterable<SetTemplate> {
    return this.transport.list(this.base + path`/objects/${id}/templates`);
  }
}
