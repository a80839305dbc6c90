import { batchesOf, groupBy } from '../../../core/collections.ts';
import { LIMITS } from '../../../core/limits.ts';
import { Problem } from '../../../core/problem.ts';
import type { Edit } from '../../../core/schemas/edits.ts';
import type { SheetChange, SheetError } from '../../../core/schemas/sheets.ts';
import type { CellEdit } from '../../../formats/sheet/import/edits.ts';
import { tooManyEdits } from '../../../formats/sheet/import/scan.ts';
import type { EditError } from '../../contracts/edits.ts';
import type { SheetSubmission } from '../../contracts/sheets.ts';
import { ModelAtVersion, type VersionSources } from './model-at-version.ts';
import { type CellProposal, proposeEdits } from './propose-edits.ts';

const CELLS_PER_BATCH = 200;

function changeOf(
  { cell, before, dispute }: CellProposal,
  { object, set, name, value, unit, state }: Edit,
): SheetChange {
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
    ...(dispute && { dispute }),
  };
}

/** Submits the edits of all cells or of none. Returns the changes and the cells left out, or the refused cells. */
export async function submitCells(
  sources: VersionSources,
  cells: CellEdit[],
  { settleConflicts = false, ...submission }: SheetSubmission,
): Promise<{ changes: SheetChange[]; skipped: SheetError[]; errors: SheetError[] }> {
  const byCell = new Map<CellEdit, CellProposal>();
  const skipped: SheetError[] = [];
  for (const [version, group] of groupBy(cells, (cell) => cell.version))
    for (const batch of batchesOf(group, CELLS_PER_BATCH)) {
      const atVersion = ModelAtVersion.find(sources, version) as ModelAtVersion;
      const proposed = await proposeEdits(sources, atVersion, batch, settleConflicts);
      for (const proposal of proposed.proposals) byCell.set(proposal.cell, proposal);
      skipped.push(...proposed.skipped);
    }
  const proposals = cells.flatMap((cell) => byCell.get(cell) ?? []);
  if (proposals.length > LIMITS.editsPerRequest) throw tooManyEdits();
  if (!proposals.length) return { changes: [], skipped, errors: [] };
  try {
    const { edits } = await sources.edits.submit(
      proposals.map(({ edit }) => edit),
      { ...submission, source: 'sheet' },
    );
    return {
      changes: proposals.map((proposal, index) => changeOf(proposal, edits[index] as Edit)),
      skipped,
      errors: [],
    };
  } catch (error) {
    if (!(error instanceof Problem) || error.status !== 422) throw error;
    const refused = error.members.errors as EditError[];
    return {
      changes: [],
      skipped,
      errors: refused.map(({ index, detail }) => ({ ...(proposals[index] as CellProposal).cell.place, detail })),
    };
  }
}
