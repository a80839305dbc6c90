import { propertyIn } from '../../../core/edits/overlay.ts';
import { sameValue, winningEdit } from '../../../core/edits/resolve.ts';
import type { Edit, EditValue, NewEdit } from '../../../core/schemas/edits.ts';
import type { PropertyValue } from '../../../core/schemas/objects.ts';
import type { SheetDispute, SheetError } from '../../../core/schemas/sheets.ts';
import { templateOf } from '../../../core/standard/templates.ts';
import { describeDispute } from '../../../formats/sheet/disputes.ts';
import type { CellEdit } from '../../../formats/sheet/import/edits.ts';
import { ModelAtVersion, type VersionSources } from './model-at-version.ts';

export interface CellProposal {
  cell: CellEdit;
  edit: NewEdit;
  before: PropertyValue;
  dispute: SheetDispute | undefined;
}

interface PropertyEdits {
  /** These edits were live at the row's version. */
  exported: Edit[];
  live: Edit[];
  /** The property shows this value now. */
  before: PropertyValue;
}

/** Picks the edits that a changed cell replaces. Returns undefined if it makes no edit, as its value is already there. */
export function editsReplacedBy(
  value: EditValue,
  { exported, live, before }: PropertyEdits,
  settleConflicts: boolean,
): Edit[] | undefined {
  const later = live.filter(({ id }) => !exported.some((edit) => edit.id === id));
  const isDisputed = live.some(({ state }) => state === 'conflict');
  const hasValue = (edit: Edit): boolean => sameValue(edit.value, value);
  if (isDisputed && settleConflicts && later.length < live.length) return [...exported, ...later.filter(hasValue)];
  if (sameValue(before, value) || live.some(hasValue)) return undefined;
  const shown = exported.filter((edit) => sameValue(edit.value, winningEdit(exported).value));
  // Only a value that a later edit alone disputes can be replaced without taking a side that the author did not choose.
  return isDisputed && (shown.length < exported.length || !later.length) ? [] : shown;
}

/** Makes the edits for cells of one version, and lists the cells that only repeat one side of a conflict. */
export async function proposeEdits(
  sources: VersionSources,
  atVersion: ModelAtVersion,
  cells: CellEdit[],
  settleConflicts: boolean,
): Promise<{ proposals: CellProposal[]; skipped: SheetError[] }> {
  const ids = cells.map(({ edit }) => edit.object);
  const now = ModelAtVersion.current(sources);
  const idsNow = ids.map((id) => atVersion.currentIdOf(id));
  const inFile = await now.fileObjects(idsNow);
  const objects = new Map(now.withEdits(inFile).map((object) => [object.id, object]));
  const [exportedOf, liveOf, disputes] = [
    atVersion.editsOf(ids),
    sources.edits.liveOf(idsNow),
    now.openDisputes(inFile),
  ];
  const proposals: CellProposal[] = [];
  const skipped: SheetError[] = [];
  for (const [index, cell] of cells.entries()) {
    const { object, set, name, value } = cell.edit;
    const idNow = idsNow[index] as string;
    const isOfProperty = (other: { set: string; name: string }): boolean => other.set === set && other.name === name;
    const before = propertyIn(objects.get(idNow)?.sets ?? {}, set, name)?.value ?? null;
    const dispute = disputes.get(idNow)?.find(isOfProperty)?.dispute;
    const [exported, live] = [exportedOf(object).filter(isOfProperty), liveOf.get(idNow)?.filter(isOfProperty) ?? []];
    const replaced = editsReplacedBy(value, { exported, live, before }, settleConflicts);
    if (replaced) {
      // An edit takes its type from those that it replaces, so one that joins them has to state it.
      const joinsOthers = exported.length && !replaced.length && !templateOf(atVersion.revision.schema, set, name);
      const type = cell.edit.type ?? (joinsOthers ? winningEdit(exported).type : undefined);
      const edit = { ...cell.edit, type, replaces: replaced.map(({ id }) => id), revision: atVersion.revision.id };
      proposals.push({ cell, before, dispute, edit });
    } else if (dispute) {
      const detail = `The value ${describeDispute(dispute)}. The cell repeats one of these, and the conflict stays open.`;
      skipped.push({ ...cell.place, detail, disputed: true });
    }
  }
  return { proposals, skipped };
}
