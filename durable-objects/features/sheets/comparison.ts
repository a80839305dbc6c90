import { groupBy } from '../../../core/collections.ts';
import { quote } from '../../../core/problem.ts';
import { differencesIn, emptyHints } from '../../../formats/sheet/import/compare.ts';
import type { SheetHeader } from '../../../formats/sheet/import/header.ts';
import type { ObjectRow, RowComparison } from '../../../formats/sheet/import/scan.ts';
import type { VersionSources } from './versions.ts';
import { ModelAtVersion } from './versions.ts';

/** Holds each row against its object as it was at the row's version, or at `fallback` for a row without one. */
export async function compareRows(
  sources: VersionSources,
  header: SheetHeader,
  rows: ObjectRow[],
  fallback: ModelAtVersion,
): Promise<RowComparison> {
  const comparison: RowComparison = { rows: [], clues: emptyHints(), errors: [] };

  /** Gives back the rows whose objects the model did not have then. */
  async function compareAt(model: ModelAtVersion, some: ObjectRow[]): Promise<ObjectRow[]> {
    const { version, revision } = model;
    const objects = await model.objects(some.map(({ id }) => id));
    for (const row of some) {
      const object = objects.get(row.id);
      const differences = object ? differencesIn(row, object, header, comparison.clues) : [];
      if (!object || !differences.length) continue;
      const owner = { schema: revision.schema, class: object.class, sets: Object.keys(object.sets) };
      comparison.rows.push({
        ...owner,
        row: row.number,
        object: row.id,
        objectName: object.name,
        version,
        differences,
      });
    }
    return some.filter(({ id }) => !objects.has(id));
  }

  const left: ObjectRow[] = [];
  for (const [version, some] of groupBy(rows, (row) => row.version)) {
    const model = version === undefined ? undefined : ModelAtVersion.find(sources, version);
    const detail = `${quote(version)} is no version of this model. Empty the cell to compare with the present values.`;
    if (model) left.push(...(await compareAt(model, some)));
    else if (version === undefined) left.push(...some);
    else for (const { number } of some) comparison.errors.push({ row: number, about: 'Version', detail });
  }
  for (const { number, id } of await compareAt(fallback, left))
    comparison.errors.push({ row: number, about: 'GlobalId', detail: `The model has no object ${quote(id)}.` });
  comparison.rows.sort((a, b) => a.row - b.row);
  return comparison;
}
