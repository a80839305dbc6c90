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

/** Among the findings that edits caused: the edited object or type, the page of its objects, and how many were given. */
type Place = [owner: string, page: string | null, given: number];

const EDITED = 'edited:';
const OBJECTS_AT_ONCE = 200;
/** One edit of a type can mend more findings than a request may pass over; the page then ends short. */
const MOST_ROUNDS = 50;

const cursorAt = (place: Place): string => EDITED + JSON.stringify(place);

function placeIn(cursor: string): Place {
  try {
    const [owner, page, given] = JSON.parse(cursor.slice(EDITED.length)) as Place;
    return [String(owner), page && String(page), Number(given)];
  } catch {
    throw invalid('invalid-cursor', 'The cursor is not one that this list gave. Start again without it.');
  }
}

const same = (a: Finding, b: Finding): boolean => a.code === b.code && a.detail === b.detail;

interface Dependencies {
  files: RevisionFiles;
  revisions: RevisionService;
  revisionAt: RevisionAt;
  edits: LiveEdits;
  objects: EditedObjects;
}

/** The findings of the current revision, less those that edits have mended, and then those that edits have caused. */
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
    for (let round = 0; !cursor?.startsWith(EDITED); round++) {
      if (items.length === query.limit || round === MOST_ROUNDS) return { items, next: cursor ?? null };
      const rest = { ...query, cursor, limit: query.limit - items.length };
      const page = await this.#deps.revisionAt(revision.id).findings.list(rest);
      items.push(...(await this.#unmended(revision, page.items)));
      cursor = page.next ?? cursorAt(['', null, 0]);
    }
    if (query.code && !PROPERTY_FINDING_CODES.includes(query.code)) return { items, next: null };
    for await (const [finding, place] of this.#caused(revision, placeIn(cursor))) {
      if ((query.code ?? finding.code) !== finding.code || (query.object ?? finding.object) !== finding.object)
        continue;
      if (items.length === query.limit) return { items, next: cursorAt(place) };
      items.push(finding);
    }
    return { items, next: null };
  }

  async #unmended({ id, schema }: CurrentRevision, findings: Finding[]): Promise<Finding[]> {
    const mendable = findings.filter(({ code }) => PROPERTY_FINDING_CODES.includes(code));
    const objects = this.#deps.files.objects(
      id,
      mendable.map(({ object }) => object as string),
    );
    const remaining = new Map<string | null, Finding[]>();
    for await (const object of objects)
      for (const shown of this.#deps.objects.withLiveEdits([object]))
        remaining.set(object.id, propertyFindings(schema, shown));
    return findings.filter(
      (finding) =>
        !PROPERTY_FINDING_CODES.includes(finding.code) ||
        remaining.get(finding.object)?.some((other) => same(finding, other)),
    );
  }

  async *#caused(revision: CurrentRevision, [first, firstPage, given]: Place): AsyncGenerator<[Finding, Place]> {
    const { edits } = this.#deps.edits.snapshot();
    const owners = new Set(edits.filter(({ set }) => isStandardSet(revision.schema, set)).map(({ object }) => object));
    const pending = [...owners].filter((owner) => owner >= first).sort();
    while (pending.length) {
      const batch = pending.splice(0, OBJECTS_AT_ONCE);
      for (const owner of await this.#deps.revisionAt(revision.id).objects.get(batch)) {
        // Its type's turn covers it.
        if (owner.type && owners.has(owner.type.id)) continue;
        const resumed = owner.id === first;
        for await (const [page, objects] of this.#reachedBy(revision, owner, resumed ? firstPage : null)) {
          const findings = this.#addedByEdits(revision, objects);
          for (let at = resumed && page === firstPage ? given : 0; at < findings.length; at++)
            yield [findings[at] as Finding, [owner.id, page, at]];
        }
      }
    }
  }

  /** An object itself, or the occurrences of a type, each page with its cursor. */
  async *#reachedBy(
    { id, schema }: CurrentRevision,
    owner: FileObject,
    from: string | null,
  ): AsyncGenerator<[string | null, FileObject[]]> {
    if (!inherits(knownClass(schema, owner.class), 'IfcTypeObject')) return yield [null, [owner]];
    let page = from;
    do {
      const query = { type: owner.id, limit: OBJECTS_AT_ONCE, cursor: page ?? undefined };
      const { items, next } = await this.#deps.revisionAt(id).objects.list(query);
      yield [page, items];
      page = next;
    } while (page !== null);
  }

  #addedByEdits({ schema }: CurrentRevision, objects: FileObject[]): Finding[] {
    return this.#deps.objects.withLiveEdits(objects).flatMap((shown, at) => {
      const inFile = propertyFindings(
        schema,
        withEdits(objects[at] as FileObject, () => []),
      );
      return propertyFindings(schema, shown).filter((finding) => !inFile.some((other) => same(finding, other)));
    });
  }
}
