import { withEdits } from '../../../core/edits/overlay.ts';
import { MAX_PAGE_LENGTH, sliceToPage } from '../../../core/paging.ts';
import { notFound } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type {
  FileObject,
  ModelObject,
  ObjectFilter,
  ObjectOutline,
  SetTemplate,
  Structure,
} from '../../../core/schemas/objects.ts';
import { templatesFor } from '../../../core/standard/templates.ts';
import type { LiveEdits } from '../../contracts/edits.ts';
import type { AtRevision, EditedObjects, ModelObjectsApi, TypeFilter } from '../../contracts/objects.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore } from '../models/revision-store.ts';

const EMPTY_PAGE = { items: [], next: null };

interface Dependencies {
  store: RevisionStore;
  files: RevisionFiles;
  revisions: RevisionService;
  revisionAt: RevisionAt;
  edits: LiveEdits;
}

/** Reads objects from a revision's file. Unless the caller names a revision, it applies the live edits to them. */
export class ModelObjects implements ModelObjectsApi, EditedObjects {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async structure(at: AtRevision = {}): Promise<Structure> {
    const revision = this.#revisionFor(at)?.id ?? null;
    return { revision, nodes: revision ? await this.#deps.revisionAt(revision).objects.structure() : [] };
  }

  async list({ revision, ...query }: ObjectFilter & PageQuery & AtRevision): Promise<Page<ModelObject>> {
    return this.#page({ revision }, query.limit, (id, limit) =>
      this.#deps.revisionAt(id).objects.list({ ...query, limit }),
    );
  }

  async types({ revision, ...query }: TypeFilter & PageQuery & AtRevision): Promise<Page<ModelObject>> {
    return this.#page({ revision }, query.limit, (id, limit) =>
      this.#deps.revisionAt(id).objects.types({ ...query, limit }),
    );
  }

  async outlines({ revision, ...query }: ObjectFilter & PageQuery & AtRevision): Promise<Page<ObjectOutline>> {
    const source = this.#revisionFor({ revision });
    return source ? this.#deps.revisionAt(source.id).objects.outlines(query) : EMPTY_PAGE;
  }

  async get(id: string, at: AtRevision = {}): Promise<ModelObject> {
    const { items } = await this.#page(at, 1, async (revision) => ({
      items: await Array.fromAsync(this.#deps.files.objects(revision, [id])),
      next: null,
    }));
    if (!items[0]) throw notFound('object', id);
    return items[0];
  }

  async templates(id: string, query: PageQuery): Promise<Page<SetTemplate>> {
    const object = await this.get(id);
    const { id: revision, schema } = this.#deps.revisions.resolve();
    const units = await this.#deps.files.units(revision);
    const sets = templatesFor(schema, object.class).map(({ name, properties }) => ({
      name,
      properties: properties.map((property) => ({ ...property, unit: units[property.type ?? ''] })),
    }));
    return sliceToPage(sets, query);
  }

  withLiveEdits(objects: FileObject[]): ModelObject[] {
    const edits = this.#deps.edits.liveOf([
      ...new Set(objects.flatMap(({ id, type }) => (type ? [id, type.id] : [id]))),
    ]);
    return objects.map((object) => withEdits(object, (id) => edits.get(id) ?? []));
  }

  #revisionFor({ revision }: AtRevision): CurrentRevision | undefined {
    return revision ? this.#deps.revisions.resolve(revision) : this.#deps.store.current();
  }

  async #page(
    at: AtRevision,
    limit: number,
    read: (revision: string, limit: number) => Promise<Page<FileObject>>,
  ): Promise<Page<ModelObject>> {
    const source = this.#revisionFor(at);
    if (!source) return EMPTY_PAGE;
    const { items, next } = await read(source.id, limit);
    if (at.revision) return { items: items.map((object) => withEdits(object, () => [])), next };
    if (items.length > 1 && this.#deps.edits.liveLengthOf(items.map(({ id }) => id)) > MAX_PAGE_LENGTH)
      return this.#page(at, Math.floor(items.length / 2), read);
    // The edits' states belong to the current revision, which may have changed meanwhile.
    return this.#revisionFor(at)?.id === source.id
      ? { items: this.withLiveEdits(items), next }
      : this.#page(at, limit, read);
  }
}
