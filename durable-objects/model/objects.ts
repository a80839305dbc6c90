import { withEdits } from '../../core/edits/overlay.ts';
import { MAX_PAGE_LENGTH, sliceToPage } from '../../core/paging.ts';
import { notFound } from '../../core/problem.ts';
import type { CurrentRevision } from '../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../core/schemas/common.ts';
import type {
  FileObject,
  ModelObject,
  ObjectFilter,
  ObjectOutline,
  SetTemplate,
  Structure,
} from '../../core/schemas/objects.ts';
import { templatesFor } from '../../core/standard/templates.ts';
import type { ModelBase } from './context.ts';
import type { Edits } from './edits/index.ts';

/** Naming a revision reads that file as it is; otherwise the current one is read, with the live edits applied. */
interface AtRevision {
  revision?: string;
}

const NOTHING = { items: [], next: null };

/** The model as its users see it. */
export class Objects {
  readonly #base: ModelBase;
  readonly #edits: Edits;

  constructor(base: ModelBase, edits: Edits) {
    this.#base = base;
    this.#edits = edits;
  }

  async structure(at: AtRevision = {}): Promise<Structure> {
    const revision = this.#served(at)?.id ?? null;
    return { revision, nodes: revision ? await this.#base.revisionAt(revision).objects.structure() : [] };
  }

  async list({ revision, ...query }: ObjectFilter & PageQuery & AtRevision): Promise<Page<ModelObject>> {
    return this.#page({ revision }, query.limit, (id, limit) =>
      this.#base.revisionAt(id).objects.list({ ...query, limit }),
    );
  }

  async types({
    revision,
    ...query
  }: Pick<ObjectFilter, 'class' | 'search'> & PageQuery & AtRevision): Promise<Page<ModelObject>> {
    return this.#page({ revision }, query.limit, (id, limit) =>
      this.#base.revisionAt(id).objects.types({ ...query, limit }),
    );
  }

  async outlines({ revision, ...query }: ObjectFilter & PageQuery & AtRevision): Promise<Page<ObjectOutline>> {
    const served = this.#served({ revision });
    return served ? this.#base.revisionAt(served.id).objects.outlines(query) : NOTHING;
  }

  async get(id: string, at: AtRevision = {}): Promise<ModelObject> {
    const { items } = await this.#page(at, 1, async (revision) => ({
      items: await Array.fromAsync(this.#base.files.objects(revision, [id])),
      next: null,
    }));
    if (!items[0]) throw notFound('object', id);
    return items[0];
  }

  async templates(id: string, query: PageQuery): Promise<Page<SetTemplate>> {
    const object = await this.get(id);
    const { id: revision, schema } = this.#base.revisions.resolve();
    const units = await this.#base.files.units(revision);
    const sets = templatesFor(schema, object.class).map(({ name, properties }) => ({
      name,
      properties: properties.map((property) => ({ ...property, unit: units[property.type ?? ''] })),
    }));
    return sliceToPage(sets, query);
  }

  /** Objects of the current revision's file, with the live edits applied. */
  withLiveEdits(objects: FileObject[]): ModelObject[] {
    const edits = this.#edits.liveOf([...new Set(objects.flatMap(({ id, type }) => (type ? [id, type.id] : [id])))]);
    return objects.map((object) => withEdits(object, (id) => edits.get(id) ?? []));
  }

  #served({ revision }: AtRevision): CurrentRevision | undefined {
    return revision ? this.#base.revisions.resolve(revision) : this.#base.store.current();
  }

  async #page(
    at: AtRevision,
    limit: number,
    read: (revision: string, limit: number) => Promise<Page<FileObject>>,
  ): Promise<Page<ModelObject>> {
    const served = this.#served(at);
    if (!served) return NOTHING;
    const { items, next } = await read(served.id, limit);
    if (at.revision) return { items: items.map((object) => withEdits(object, () => [])), next };
    if (items.length > 1 && this.#base.log.liveLengthOf(items.map(({ id }) => id)) > MAX_PAGE_LENGTH)
      return this.#page(at, Math.floor(items.length / 2), read);
    // The edits' states belong to the current revision, which may have changed meanwhile.
    return this.#served(at)?.id === served.id
      ? { items: this.withLiveEdits(items), next }
      : this.#page(at, limit, read);
  }
}
