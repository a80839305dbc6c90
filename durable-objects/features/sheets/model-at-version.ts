import { withEdits } from '../../../core/edits/overlay.ts';
import { quote } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Edit } from '../../../core/schemas/edits.ts';
import type { FileObject, ModelObject } from '../../../core/schemas/objects.ts';
import { type DisputedProperty, disputesOf } from '../../../formats/sheet/disputes.ts';
import type { LiveEdits, ModelVersion } from '../../contracts/edits.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore } from '../models/revision-store.ts';

/** An earlier version of a model is put together from these. */
export interface VersionSources {
  store: RevisionStore;
  revisions: RevisionService;
  revisionAt: RevisionAt;
  edits: LiveEdits;
}

function parseVersion(text: string): ModelVersion | undefined {
  const [, revision, edit, withdrawal = 0] = /^r(\d{1,9})e(\d{1,15})(?:w(\d{1,15}))?$/i.exec(text) ?? [];
  return revision ? { revision: Number(revision), edit: Number(edit), withdrawal: Number(withdrawal) } : undefined;
}

const withTypeIds = (objects: FileObject[]): string[] =>
  objects.flatMap(({ id, type }) => (type ? [id, type.id] : [id]));

/**
 * Reads the model as it was at one version. A version is written `r3e17`, or `r3e17w2` after withdrawals, which no
 * spreadsheet takes for a number or date.
 */
export class ModelAtVersion {
  readonly version: string;
  readonly revision: CurrentRevision;
  readonly #sources: VersionSources;
  readonly #version: ModelVersion;

  private constructor(sources: VersionSources, revision: CurrentRevision, version: ModelVersion) {
    this.version = `r${version.revision}e${version.edit}${version.withdrawal ? `w${version.withdrawal}` : ''}`;
    this.revision = revision;
    this.#sources = sources;
    this.#version = version;
  }

  static current(sources: VersionSources): ModelAtVersion {
    return new ModelAtVersion(sources, sources.revisions.resolve(), sources.edits.version());
  }

  /** Returns undefined for a version that the model never had, or whose revision has been deleted. */
  static find(sources: VersionSources, text: string): ModelAtVersion | undefined {
    const version = parseVersion(text);
    const stored = version && sources.store.findByNumber(version.revision);
    const latest = sources.edits.version();
    if (!version || !stored?.schema || stored.error || stored.stage === 'deleted') return undefined;
    if (version.edit > latest.edit || version.withdrawal > latest.withdrawal) return undefined;
    return new ModelAtVersion(sources, { id: stored.id, number: stored.number, schema: stored.schema }, version);
  }

  /** Says why `find` gives nothing for a version. */
  static whyMissing({ store }: VersionSources, text: string): string {
    const number = parseVersion(text)?.revision;
    return number && store.findByNumber(number)?.stage === 'deleted'
      ? `This row was exported from revision ${number}, which has been deleted.`
      : `${quote(text)} is no version of this model.`;
  }

  /** Returns the current id of an object of this version. */
  currentIdOf(id: string): string {
    return this.#sources.store.currentIdOf(id, this.revision.number);
  }

  /** Fetches the edits that were live at this version. Objects are named by the ids that they had then. */
  editsOf(ids: string[]): (id: string) => Edit[] {
    const now = new Map([...new Set(ids)].map((id) => [id, this.currentIdOf(id)]));
    const edits = this.#sources.edits.liveAt(this.#version, [...now.values()]);
    return (id) => edits.get(now.get(id) ?? id) ?? [];
  }

  withEdits(objects: FileObject[]): ModelObject[] {
    const editsOf = this.editsOf(withTypeIds(objects));
    return objects.map((object) => withEdits(object, editsOf));
  }

  /** Lists each object's open conflicts. They are those of now, since an edit's earlier states are not stored. */
  openDisputes(objects: FileObject[]): Map<string, DisputedProperty[]> {
    const now = new Map(withTypeIds(objects).map((id) => [id, this.currentIdOf(id)]));
    const live = this.#sources.edits.liveOf([...now.values()]);
    return new Map(objects.map((object) => [object.id, disputesOf(object, (id) => live.get(now.get(id) ?? id) ?? [])]));
  }

  async fileObjects(ids: string[]): Promise<FileObject[]> {
    return ids.length ? this.#sources.revisionAt(this.revision.id).objects.get([...new Set(ids)]) : [];
  }

  async objects(ids: string[]): Promise<Map<string, ModelObject>> {
    return new Map(this.withEdits(await this.fileObjects(ids)).map((object) => [object.id, object]));
  }
}
