import { csvFile, csvRow } from '../../../formats/sheet/csv/write.ts';
import { differencesIn, emptyHints } from '../../../formats/sheet/import/compare.ts';
import { readSheet } from '../../../formats/sheet/import/index.ts';
import { cellsOf, columnsIn, headerRow, sortColumns } from '../../../formats/sheet/layout.ts';
import { xlsxFile, xlsxRow } from '../../../formats/sheet/xlsx/write.ts';

const TYPES = { string: 'IfcLabel', number: 'IfcReal', boolean: 'IfcBoolean' };

/** A wall with these sets. A property is its value, or an object with `value`. */
export function wall(id, sets) {
  const mapped = (object, change) =>
    Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
  const full = (given) => ({
    kind: 'single',
    ...(typeof given === 'object' ? given : { value: given, type: TYPES[typeof given] }),
  });
  return { id, class: 'IfcWall', name: id, storey: null, sets: mapped(sets, (properties) => mapped(properties, full)) };
}

export async function exported(objects, format) {
  const columns = sortColumns(columnsIn(objects, undefined));
  const context = { positions: new Map(columns.map(({ header }, n) => [header, n])), version: 'r1e0' };
  const rows = [
    headerRow(columns),
    ...objects.map((object, n) => ({ number: n + 2, cells: cellsOf(object, context) })),
  ];
  const [row, file] = format === 'csv' ? [csvRow, csvFile] : [xlsxRow, xlsxFile];
  return Buffer.concat(
    await Array.fromAsync(
      file(
        rows.map((one) => Buffer.from(row(one, columns))),
        columns,
      ),
    ),
  );
}

/** What a file asks of these objects: `values` in the order of its cells, and `errors`. */
export async function imported(file, objects, options = {}) {
  const reading = await readSheet(Buffer.from(file), options, async (header, rows) => {
    const clues = emptyHints();
    const changed = rows.map((row) => {
      const object = objects.find(({ id }) => id === row.id);
      const differences = differencesIn(row, object, header, clues);
      return {
        schema: 'IFC4',
        class: object.class,
        sets: Object.keys(object.sets),
        row: row.number,
        object: row.id,
        differences,
      };
    });
    return { rows: changed, hints: clues, errors: [] };
  });
  const edits = reading.edits.map(({ edit }) => edit);
  return { ...reading, edits, values: edits.map(({ value }) => value), errors: reading.errors.listed };
}
