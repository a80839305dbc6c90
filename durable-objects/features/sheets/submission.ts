import { batchesOf, groupBy } from '../../../core/collections.ts';
import { propertyIn } from '../../../core/edits/overlay.ts';
import { sameValue } from '../../../core/edits/resolve.ts';
import { LIMITS } from '../../../core/limits.ts';
import { Problem } from '../../../core/problem.ts';
import type { Edit, NewEdit } from '../../../core/schemas/edits.ts';
import type { PropertyValue } from '../../../core/schemas/objects.ts';
import type { SheetChange, SheetError } from '../../../core/schemas/sheets.ts';
import type { CellEdit } from '../../../formats/sheet/import/edits.ts';
import { tooManyEdits } from '../../../formats/sheet/import/scan.ts';
import type { EditError, Submission } from '../../contracts/edits.ts';
import type { VersionSources } from './versions.ts';
import { ModelAtVersion } from './versions.ts';

const CELLS_AT_ONCE = 200;

interface Proposed {
  cell: CellEdit;
  edit: NewEdit;
  before: PropertyValue;
}

/** An edit replaces what its row's version showed, and nothing later. A value that is already there makes no edit. */
async function propose(sources: VersionSources, then: ModelAtVersion, cells: CellEdit[]): Promise<Proposed[]> {
  const ids = cells.map(({ edit }) => edit.object);
  const now = ModelAtVersion.present(sources);
  const idsNow = ids.map((id) => then.idNow(id));
  const objects = await now.objects(idsNow);
  const [seenOf, liveOf] = [then.editsOf(ids), sources.edits.liveOf(idsNow)];
  return cells.flatMap((cell, index) => {
    const { object, set, name, value } = cell.edit;
    const idNow = idsNow[index] as string;
    const ofProperty = (edits: Edit[] = []): Edit[] => edits.filter((edit) => edit.set === set && edit.name === name);
    const before = propertyIn(objects.get(idNow)?.sets ?? {}, set, name)?.value ?? null;
    const seen = ofProperty(seenOf(object)).map(({ id }) => id);
    const unseen = ofProperty(liveOf.get(idNow)).filter(({ id }) => !seen.includes(id));
    if ([before, ...unseen.map((edit) => edit.value)].some((there) => sameValue(there, value))) return [];
    return { cell, before, edit: { ...cell.edit, replaces: seen, revision: then.revision.id } };
  });
}

function changeOf({ cell, before }: Proposed, { object, set, name, value, unit, state }: Edit): SheetChange {
  const { place, objectName } = cell;
  return {
    ...place,
    object,
    objectName,
    set,
    name,
    before,
    value,
    ...(unit && { unit }),
    conflict: state === 'conflict',
  };
}

/** All or nothing: the changes that were made, or the cells whose edits were refused. */
export async function submitCells(
  sources: VersionSources,
  cells: CellEdit[],
  submission: Submission,
): Promise<{ changes: SheetChange[]; errors: SheetError[] }> {
  const byCell = new Map<CellEdit, Proposed>();
  for (const [version, some] of groupBy(cells, (cell) => cell.version))
    for (const batch of batchesOf(some, CELLS_AT_ONCE))
      for (const one of await propose(sources, ModelAtVersion.find(sources, version) as ModelAtVersion, batch))
        byCell.set(one.cell, one);
  const proposed = cells.flatMap((cell) => byCell.get(cell) ?? []);
  if (proposed.length > LIMITS.editsPerRequest) throw tooManyEdits();
  if (!proposed.length) return { changes: [], errors: [] };
  try {
    const { edits } = await sources.edits.submit(
      proposed.map(({ edit }) => edit),
      submission,
    );
    return { changes: proposed.map((one, index) => changeOf(one, edits[index] as Edit)), errors: [] };
  } catch (error) {
    if (!(error instanceof Problem) || error.status !== 422) throw error;
    const refused = error.members.errors as EditError[];
    return {
      changes: [],
      errors: refused.map(({ index, detail }) => ({ ...(proposed[index] as Proposed).cell.place, detail })),
    };
  }
}
