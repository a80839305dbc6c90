// A dump is lines of JSON: first `{formats}`, then for each table `{table, columns}` and an array for each row.

import { invalid } from '../../core/problem.ts';
import type { ArchivedFormats, Database } from './database.ts';

const columnsOf = (db: Database, table: string): string[] =>
  db.all<{ name: string }>('SELECT name FROM pragma_table_info(?)', table).map(({ name }) => name);

export const damagedArchive = (what: string): Error =>
  invalid('damaged-archive', `The archive is damaged: ${what}. Export it again.`);

export function* dumpTables(db: Database): Generator<string> {
  const formats = db.archivedFormats;
  yield JSON.stringify({
    formats: Object.fromEntries(Object.keys(formats).map((format) => [format, db.versionOf(format)])),
  });
  for (const table of Object.values(formats).flat()) {
    const columns = columnsOf(db, table);
    yield JSON.stringify({ table, columns });
    for (const row of db.each<Record<string, unknown>>(`SELECT * FROM ${table}`))
      yield JSON.stringify(columns.map((column) => row[column]));
  }
}

/** Replaces the tables' content. Rows of an earlier release go into tables of that release, which are then migrated. */
export function loadTables(db: Database, lines: Iterable<string>): void {
  const formats = db.archivedFormats;
  let allowedTables: string[] = [];
  let insert = '';
  db.transaction(() => {
    for (const line of lines) {
      const item = JSON.parse(line);
      if (Array.isArray(item)) db.run(insert, ...item);
      else if (item.formats) allowedTables = resetFormats(db, formats, item.formats);
      else insert = prepareTable(db, item, allowedTables);
    }
    if (!allowedTables.length) throw damagedArchive('a file of tables is empty');
    for (const format of Object.keys(formats)) db.applyMigrations(format);
  });
}

/** Resets each format to the version that the archive has, and returns the tables that the archive may fill. */
function resetFormats(db: Database, formats: ArchivedFormats, versions: Record<string, number>): string[] {
  for (const [format, version] of Object.entries(versions))
    if (!Object.hasOwn(formats, format) || version > db.versionOf(format))
      throw invalid(
        'newer-archive',
        'The archive was written by a later release. Update this service, then import it again.',
      );
  return Object.entries(versions).flatMap(([format, version]) => {
    const tables = formats[format] as string[];
    db.resetToVersion(format, version, tables);
    return tables;
  });
}

/**
 * Empties a table, and returns the statement that inserts one of its rows. The names come from a file, so only those
 * that the database already has reach a statement.
 */
function prepareTable(
  db: Database,
  { table, columns }: { table: string; columns: string[] },
  tables: string[],
): string {
  const knownColumns = tables.includes(table) ? columnsOf(db, table) : [];
  if (!columns.length || columns.some((column) => !knownColumns.includes(column)))
    throw damagedArchive('it names a table or a column that is unknown');
  db.run(`DELETE FROM ${table}`);
  return `INSERT INTO ${table} (${columns.map((column) => `"${column}"`).join()}) VALUES (${columns.map(() => '?').join()})`;
}
