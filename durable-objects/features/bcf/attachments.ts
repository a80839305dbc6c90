import { withoutUndefined } from '../../../core/json.ts';
import { notFound } from '../../../core/problem.ts';
import type { TopicAttachment } from '../../../formats/bcf/topic.ts';
import type { BcfAttachmentsApi } from '../../contracts/bcf.ts';
import type { Database } from '../../platform/database.ts';

interface AttachmentRow {
  id: string;
  filename: string;
  description: string | null;
}

const attachmentOf = ({ id, filename, description }: AttachmentRow): TopicAttachment =>
  withoutUndefined({ id, filename, description: description ?? undefined });

export class BcfAttachments implements BcfAttachmentsApi {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('bcf-attachments', { archive: ['bcf_attachments'] }, [
      `CREATE TABLE bcf_attachments (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, filename TEXT NOT NULL,
        description TEXT, listed INTEGER NOT NULL)`,
    ]);
  }

  add({ id, filename, description }: TopicAttachment, { listed }: { listed: boolean }): void {
    const insert = 'INSERT OR IGNORE INTO bcf_attachments (id, filename, description, listed) VALUES (?, ?, ?, ?)';
    this.#db.run(insert, id, filename, description, Number(listed));
  }

  find(ids: string[]): TopicAttachment[] {
    const query = 'SELECT * FROM bcf_attachments WHERE id IN (SELECT value FROM json_each(?))';
    return ids.length ? this.#db.all<AttachmentRow>(query, JSON.stringify(ids)).map(attachmentOf) : [];
  }

  get(id: string): TopicAttachment {
    const [attachment] = this.find([id]);
    if (!attachment) throw notFound('document', id);
    return attachment;
  }

  list({ listedOnly }: { listedOnly: boolean }): TopicAttachment[] {
    const query = 'SELECT * FROM bcf_attachments WHERE listed >= ? ORDER BY seq';
    return this.#db.all<AttachmentRow>(query, Number(listedOnly)).map(attachmentOf);
  }
}
