import { withEdits } from '../../../core/edits/overlay.ts';
import { invalid } from '../../../core/problem.ts';
import type { CurrentRevision } from '../../../core/protocol/documents.ts';
import type { Page } from '../../../core/schemas/common.ts';
import type { FileObject, Finding } from '../../../core/schemas/objects.ts';
import { inherits } from '../../../core/standard/classes.ts';
import { isStandardSet } from '../../../core/standard/templates.ts';
import { knownClass } from '../../../formats/ifc/class-names.ts';
import { PROPERTY_FINDING_CODES, propertyFindings } from '../../../formats/ifc/findings/properties.ts';
import type { LiveEdits } from '../../contracts/edits.ts';
import type { FindingQuery, FindingsApi } from '../../contracts/findings.ts';
import type { EditedObjects } from '../../contracts/objects.ts';
import type { RevisionAt } from '../../contracts/revision.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionService } from '../models/revision-service.ts';

/**
 * A position among the findings that edits caused names the edited object or type, the cursor of a page of the objects
 * that it affects, and an index into that page's findings.
 */
type EditFindingPosition = [owner: string, page: string | null, index: number];

const EDIT_CURSOR_PREFIX = 'edited:';
const OBJECTS_PER_CALL = 200;
/** One edit of a type can fix more findings than a request has time to skip. The page then ends short. */
const MAX_ROUNDS = 50;

const cursorAt = (position: EditFindingPosition): string => EDIT_CURSOR_PREFIX + JSON.stringify(position);

function positionIn(cursor: string): EditFindingPosition {
  try {
    const [owner, page, index] = JSON.parse(cursor.slice(EDIT_CURSOR_PREFIX.length)) as EditFindingPosition;
    return [String(owner), page && String(page), Number(index)];
  } catch {
    throw invalid('invalid-cursor', 'The cursor is not one that this list gave. Start again without it.');
  }
}

const isSameFinding = (a: Finding, b: Finding): boolean => a.code === b.code && a.detail === b.detail;

interface Dependencies {
  files: RevisionFiles;
  revisions: RevisionService;
  revisionAt: RevisionAt;
  edits: LiveEdits;
  objects: EditedObjects;
}

/** Lists the current revision's findings without those that edits have fixed, and then those that edits have caused. */
export class ModelFindings implements FindingsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async list(query: FindingQuery): Promise<Page<Finding>> {
    const revision = this.#deps.revisions.current();
    const items: Finding[] = [];
    if (!revision) return { items, next: null };
    let cursor = query.cursor;
    for (let round = 0; !cursor?.startsWith(EDIT_CURSOR_PREFIX); round++) {
      if (items.length === query.limit || round === MAX_ROUNDS) return { items, next: cursor ?? null };
      const rest = { ...query, cursor, limit: query.limit - items.length };
      const page = await this.#deps.revisionAt(revision.id).findings.list(rest);
      items.push(...(await this.#withoutFixed(revision, page.items)));
      cursor = page.next ?? cursorAt(['', null, 0]);
    }
    if (query.code && !PROPERTY_FINDING_CODES.includes(query.code)) return { items, next: null };
    for await (const [finding, position] of this.#causedByEdits(revision, positionIn(cursor))) {
      if ((query.code ?? finding.code) !== finding.code || (query.object ?? finding.object) !== finding.object)
        continue;
      if (items.length === query.limit) return { items, next: cursorAt(position) };
      items.push(finding);
    }
    return { items, next: null };
  }

  async #withoutFixed({ id, schema }: CurrentRevision, findings: Finding[]): Promise<Finding[]> {
    const fixable = findings.filter(({ code }) => PROPERTY_FINDING_CODES.includes(code));
    const objects = this.#deps.files.objects(
      id,
      fixable.map(({ object }) => object as string),
    );
    const remaining = new Map<string | null, Finding[]>();
    for await (const object of objects)
      for (const edited of this.#deps.objects.withLiveEdits([object]))
        remaining.set(object.id, propertyFindings(schema, edited));
    return findings.filter(
      (finding) =>
        !PROPERTY_FINDING_CODES.includes(finding.code) ||
        remaining.get(finding.object)?.some((other) => isSameFinding(finding, other)),
    );
  }

  async *#causedByEdits(
    revision: CurrentRevision,
    [firstOwner, firstPage, firstIndex]: EditFindingPosition,
  ): AsyncGenerator<[Finding, EditFindingPosition]> {
    const { edits } = this.#deps.edits.snapshot();
    const owners = new Set(edits.filter(({ set }) => isStandardSet(revision.schema, set)).map(({ object }) => object));
    const pending = [...owners].filter((owner) => owner >= firstOwner).sort();
    while (pending.length) {
      const batch = pending.splice(0, OBJECTS_PER_CALL);
      for (const owner of await this.#deps.revisionAt(revision.id).objects.get(batch)) {
        // If its type was edited too, the object is covered among that type's occurrences.
        if (owner.type && owners.has(owner.type.id)) continue;
        const resumed = owner.id === firstOwner;
        for await (const [page, objects] of this.#objectsAffectedBy(revision, owner, resumed ? firstPage : null)) {
          const findings = this.#addedByEdits(revision, objects);
          for (let at = resumed && page === firstPage ? firstIndex : 0; at < findings.length; at++)
            yield [findings[at] as Finding, [owner.id, page, at]];
        }
      }
    }
  }

  /** Yields the object itself, or the occurrences of a type, in pages that each come with their cursor. */
  async *#objectsAffectedBy(
    { id, schema }: CurrentRevision,
    owner: FileObject,
    from: string | null,
  ): AsyncGenerator<[string | null, FileObject[]]> {
    if (!inherits(knownClass(schema, owner.class), 'IfcTypeObject')) return yield [null, [owner]];
    let page = from;
    do {
      const query = { type: owner.id, limit: OBJECTS_PER_CALL, cursor: page ?? undefined };
      const { items, next } = await this.#deps.revisionAt(id).objects.list(query);
      yield [page, items];
      page = next;
    } while (page !== null);
  }

  #addedByEdits({ schema }: CurrentRevision, objects: FileObject[]): Finding[] {
    return this.#deps.objects.withLiveEdits(objects).flatMap((edited, at) => {
      const inFile = propertyFindings(
        schema,
        withEdits(objects[at] as FileObject, () => []),
      );
      return propertyFindings(schema, edited).filter(
        (finding) => !inFile.some((other) => isSameFinding(finding, other)),
      );
    });
  }
}
