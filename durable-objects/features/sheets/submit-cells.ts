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
import { ModelAtVersion, type VersionSources } from './model-at-version.ts';

const CELLS_PER_BATCH = 200;

interface CellProposal {
  cell: CellEdit;
  edit: NewEdit;
  before: PropertyValue;
}

/**
 * Makes the edits for cells of one version. An edit replaces what that version showed, and nothing later. A value that
 * is already there makes no edit.
 */
async function proposeEdits(
  sources: VersionSources,
  atVersion: ModelAtVersion,
  cells: CellEdit[],
): Promise<CellProposal[]> {
  const ids = cells.map(({ edit }) => edit.object);
  const now = ModelAtVersion.current(sources);
  const idsNow = ids.map((id) => atVersion.currentIdOf(id));
  const objects = await now.objects(idsNow);
  const [seenOf, liveOf] = [atVersion.editsOf(ids), sources.edits.liveOf(idsNow)];
  return cells.flatMap((cell, index) => {
    const { object, set, name, value } = cell.edit;
    const idNow = idsNow[index] as string;
    const ofProperty = (edits: Edit[] = []): Edit[] => edits.filter((edit) => edit.set === set && edit.name === name);
    const before = propertyIn(objects.get(idNow)?.sets ?? {}, set, name)?.value ?? null;
    const seen = ofProperty(seenOf(object)).map(({ id }) => id);
    const unseen = ofProperty(liveOf.get(idNow)).filter(({ id }) => !seen.includes(id));
    if ([before, ...unseen.map((edit) => edit.value)].some((existing) => sameValue(existing, value))) return [];
    return { cell, before, edit: { ...cell.edit, replaces: seen, revision: atVersion.revision.id } };
  });
}

function changeOf({ cell, before }: CellProposal, { object, set, name, value, unit, state }: Edit): SheetChange {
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

/** Submits the edits of all cells or of none. Returns the changes that were made, or the cells that were refused. */
export async function submitCells(
  sources: VersionSources,
  cells: CellEdit[],
  submission: Submission,
): Promise<{ changes: SheetChange[]; errors: SheetError[] }> {
  const byCell = new Map<CellEdit, CellProposal>();
  for (const [version, group] of groupBy(cells, (cell) => cell.version))
    for (const batch of batchesOf(group, CELLS_PER_BATCH)) {
      const atVersion = ModelAtVersion.find(sources, version) as ModelAtVersion;
      for (const proposal of await proposeEdits(sources, atVersion, batch)) byCell.set(proposal.cell, proposal);
    }
  const proposals = cells.flatMap((cell) => byCell.get(cell) ?? []);
  if (proposals.length > LIMITS.editsPerRequest) throw tooManyEdits();
  if (!proposals.length) return { changes: [], errors: [] };
  try {
    const { edits } = await sources.edits.submit(
      proposals.map(({ edit }) => edit),
      submission,
    );
    return { changes: proposals.map((proposal, index) => changeOf(proposal, edits[index] as Edit)), errors: [] };
  } catch (error) {
    if (!(error instanceof Problem) || error.status !== 422) throw error;
    const refused = error.members.errors as EditError[];
    return {
      changes: [],
      errors: refused.map(({ index, detail }) => ({ ...(proposals[index] as CellProposal).cell.place, detail })),
    };
  }
}
