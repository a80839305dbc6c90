import { withoutUndefined } from '../../core/json.ts';
import type { Database } from './database.ts';

type Columns = Record<string, string | number | null | undefined>;

/** Sets the columns that are not undefined. Names are written into the SQL, so they must be the code's own. */
export function updateRow(db: Database, table: string, key: Columns, fields: Columns): void {
  const changes = withoutUndefined(fields);
  const equalsClauses = (columns: Columns): string[] => Object.keys(columns).map((name) => `${name} = ?`);
  if (!Object.keys(changes).length) return;
  const update = `UPDATE ${table} SET ${equalsClauses(changes).join(', ')} WHERE ${equalsClauses(key).join(' AND ')}`;
  db.run(update, ...Object.values(changes), ...Object.values(key));
}
