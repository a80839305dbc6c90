import { withoutUndefined } from '../../core/json.ts';
import type { Database } from './database.ts';

type Columns = Record<string, string | number | null | undefined>;

/** Sets the columns that are not undefined. Names are written into the SQL, so they must be the code's own. */
export function updateRow(db: Database, table: string, key: Columns, fields: Columns): void {
  const given = withoutUndefined(fields);
  const equal = (columns: Columns): string[] => Object.keys(columns).map((name) => `${name} = ?`);
  if (!Object.keys(given).length) return;
  const update = `UPDATE ${table} SET ${equal(given).join(', ')} WHERE ${equal(key).join(' AND ')}`;
  db.run(update, ...Object.values(given), ...Object.values(key));
}
