import { groupBy } from '../../../core/collections.ts';
import { quote } from '../../../core/problem.ts';
import { differencesIn, emptyHints } from '../../../formats/sheet/import/compare.ts';
import type { SheetHeader } from '../../../formats/sheet/import/header.ts';
import type { ObjectRow, RowComparison } from '../../../formats/sheet/import/scan.ts';
import { ModelAtVersion, type VersionSources } from './model-at-version.ts';

/**
 * Compares each row with its object at the row's version. It uses `fallback` for a row that has no version, or whose
 * object did not exist then.
 */
export async function compareRows(
  sources: VersionSources,
  header: SheetHeader,
  rows: ObjectRow[],
  fallback: ModelAtVersion,
): Promise<RowComparison> {
  const comparison: RowComparison = { rows: [], hints: emptyHints(), errors: [] };

  /** Adds the rows' differences to the comparison, and returns the rows whose objects the model did not have then. */
  async function compareAt(model: ModelAtVersion, group: ObjectRow[]): Promise<ObjectRow[]> {
    const { version, revision } = model;
    const objects = await model.objects(group.map(({ id }) => id));
    for (const row of group) {
      const object = objects.get(row.id);
      const differences = object ? differencesIn(row, object, header, comparison.hints) : [];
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
    return group.filter(({ id }) => !objects.has(id));
  }

  const forFallback: ObjectRow[] = [];
  for (const [version, group] of groupBy(rows, (row) => row.version)) {
    const model = version === undefined ? undefined : ModelAtVersion.find(sources, version);
    if (model) forFallback.push(...(await compareAt(model, group)));
    else if (version === undefined) forFallback.push(...group);
    else {
      const detail = `${ModelAtVersion.whyMissing(sources, version)} Empty the cell to compare with the present values.`;
      for (const { number } of group) comparison.errors.push({ row: number, about: 'Version', detail });
    }
  }
  for (const { number, id } of await compareAt(fallback, forFallback))
    comparison.errors.push({ row: number, about: 'GlobalId', detail: `The model has no object ${quote(id)}.` });
  comparison.rows.sort((a, b) => a.row - b.row);
  return comparison;
}
