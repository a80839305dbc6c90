import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type {
  FileObject,
  ModelObject,
  Node,
  ObjectFilter,
  ObjectOutline,
  SetTemplate,
  Structure,
} from '../../core/schemas/objects.ts';

/** Naming a revision reads that file as it is; otherwise the current one is read, with the live edits applied. */
export interface AtRevision {
  revision?: string;
}

export type TypeFilter = Pick<ObjectFilter, 'class' | 'search'>;

/** Gives a model's objects as its users see them. */
export interface ModelObjectsApi {
  structure(at?: AtRevision): Promise<Structure>;
  list(query: ObjectFilter & PageQuery & AtRevision): Promise<Page<ModelObject>>;
  types(query: TypeFilter & PageQuery & AtRevision): Promise<Page<ModelObject>>;
  outlines(query: ObjectFilter & PageQuery & AtRevision): Promise<Page<ObjectOutline>>;
  get(id: string, at?: AtRevision): Promise<ModelObject>;
  templates(id: string, query: PageQuery): Promise<Page<SetTemplate>>;
}

/** Other features in a model's object lay the live edits over objects through this. */
export interface EditedObjects {
  /** The objects must be those of the current revision's file. */
  withLiveEdits(objects: FileObject[]): ModelObject[];
}

/** Gives a revision's objects as its file has them. */
export interface RevisionObjectsApi {
  structure(): Node[];
  list(query: ObjectFilter & PageQuery): Page<FileObject>;
  outlines(query: ObjectFilter & PageQuery): Page<ObjectOutline>;
  types(query: TypeFilter & PageQuery): Page<FileObject>;
  /** Finds objects and type objects. Unknown ids are left out. */
  get(ids: string[]): FileObject[];
  /** Returns the symbol of the project's unit for each data type that has one, such as `IfcAreaMeasure: 'm²'`. */
  units(): Record<string, string>;
}
