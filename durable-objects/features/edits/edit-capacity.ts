import { formatCount, LIMITS } from '../../../core/limits.ts';
import { Problem } from '../../../core/problem.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { EditRecord } from '../../../core/schemas/edits.ts';
import type { Room } from '../../sync/room.ts';
import type { EditLog } from './edit-log.ts';

const tooManyEdits = (): Problem =>
  new Problem(
    413,
    'too-many-edits',
    `A model holds at most ${formatCount(LIMITS.liveEdits)} live edits. Write them into the file and upload it, or replace or withdraw one.`,
  );

/** Keeps a model's live edits within their limits, whether they are new or return. */
export class EditCapacity {
  readonly #log: EditLog;
  readonly #room: Room<ModelMaps>;

  constructor(log: EditLog, room: Room<ModelMaps>) {
    this.#log = log;
    this.#room = room;
  }

  /** Throws a Problem unless the record can become live, in place of the live ones that it replaces. */
  reserve(record: EditRecord, replaced: EditRecord[] = []): void {
    if (!replaced.length && this.#log.liveCount() >= LIMITS.liveEdits) throw tooManyEdits();
    this.#room.document.reserve(LIMITS.modelBytes, record, replaced);
  }

  /** Throws a Problem unless there is room for the records that the log has just revived, in place of those it ended. */
  exchange(ended: Iterable<EditRecord>, revived: Iterable<EditRecord>): void {
    if (this.#log.liveCount() > LIMITS.liveEdits) throw tooManyEdits();
    for (const record of ended) this.release(record);
    for (const record of revived) this.#room.document.reserve(LIMITS.modelBytes, record);
  }

  /** Frees the space of an edit that has ended in this transaction, and is still in the live document. */
  release(record: EditRecord): void {
    this.#room.document.reserve(LIMITS.modelBytes, null, [record]);
  }
}
