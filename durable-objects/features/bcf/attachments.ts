import { withoutUndefined } from '../../../core/json.ts';
import { notFound } from '../../../core/problem.ts';
import type { TopicAttachment } from '../../../formats/bcf/topic.ts';
import type { BcfAttachmentsApi } from '../../contracts/bcf.ts';
import type { Database } from '../../platform/database.ts';

interface Row {
  id: string;
  filename: string;
  description: string | null;
}

const attachmentOf = ({ id, filename, description }: Row): TopicAttachment =>
  withoutUndefined({ id, filename, description: description ?? undefined });

/** Documents, snippets and models that came with BCF. Topics share them, so they belong to the project. */
export class Attachments implements BcfAttachmentsApi {
  readonly #db: Database;

  constructor({ db }: { db: Database }) {
    this.#db = db;
    db.migrate('bcf-attachments', { archive: ['bcf_attachments'] }, [
      `CREATE TABLE bcf_attachments (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, filename TEXT NOT NULL,
        description TEXT, listed INTEGER NOT NULL)`,
    ]);
  }

  /** A `listed` one is a document of the project, even if no topic refers to it. A repeat changes nothing. */
  add({ id, filename, description }: TopicAttachment, { listed }: { listed: boolean }): void {
    const insert = 'INSERT OR IGNORE INTO bcf_attachments (id, filename, description, listed) VALUES (?, ?, ?, ?)';
    this.#db.run(insert, id, filename, description, Number(listed));
  }

  /** Unknown ids are left out. */
  find(ids: string[]): TopicAttachment[] {
    const query = 'SELECT * FROM bcf_attachments WHERE id IN (SELECT value FROM json_each(?))';
    return ids.length ? this.#db.all<Row>(query, JSON.stringify(ids)).map(attachmentOf) : [];
  }

  get(id: string): TopicAttachment {
    const [attachment] = this.find([id]);
    if (!attachment) throw notFound('document', id);
    return attachment;
  }

  list({ listedOnly }: { listedOnly: boolean }): TopicAttachment[] {
    const query = 'SELECT * FROM bcf_attachments WHERE listed >= ? ORDER BY seq';
    return this.#db.all<Row>(query, Number(listedOnly)).map(attachmentOf);
  }
}
