import type { Database } from '../platform/database.ts';

/**
 * Records who owns each Yjs client id. The server takes a new id for each rebuild, and its old ids mark old documents.
 */
export class Writers {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('document-writers', { archive: false }, [
      'CREATE TABLE document_writers (client INTEGER PRIMARY KEY, user TEXT, retired INTEGER NOT NULL DEFAULT 0)',
    ]);
  }

  serverClient(): number | undefined {
    return this.#db.value('SELECT client FROM document_writers WHERE user IS NULL AND NOT retired');
  }

  startDocument(serverClient: number): void {
    this.#db.run('DELETE FROM document_writers WHERE user IS NOT NULL');
    this.#db.run('UPDATE document_writers SET retired = 1 WHERE NOT retired');
    this.#db.run('INSERT INTO document_writers (client) VALUES (?)', serverClient);
  }

  anyRetired(clients: number[]): boolean {
    return this.#any('retired', clients);
  }

  anyOwnedByOthers(clients: number[], user: string): boolean {
    return this.#any('user IS NOT ?', clients, user);
  }

  claim(clients: number[], user: string): void {
    for (const client of clients)
      this.#db.run('INSERT OR IGNORE INTO document_writers (client, user) VALUES (?, ?)', client, user);
  }

  #any(condition: string, clients: number[], ...bindings: string[]): boolean {
    if (!clients.length) return false;
    const query = `SELECT 1 FROM document_writers WHERE client IN (SELECT value FROM json_each(?)) AND ${condition} LIMIT 1`;
    return this.#db.value(query, JSON.stringify(clients), ...bindings) !== undefined;
  }
}
