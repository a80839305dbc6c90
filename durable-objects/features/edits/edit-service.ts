import { batchesOf, groupBy } from '../../../core/collections.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import { internString } from '../../../core/intern-string.ts';
import { cursorPosition, MAX_PAGE_LENGTH, toPage } from '../../../core/paging.ts';
import type { CurrentRevision, ModelMaps } from '../../../core/protocol/documents.ts';
import type { Principal } from '../../../core/roles.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import type {
  AcceptedEdits,
  Edit,
  HistoryEntry,
  NewEdit,
  WithdrawalRequest,
  WithdrawnEdits,
} from '../../../core/schemas/edits.ts';
import type { EditsApi, LiveEdits, ModelVersion, SnapshotEdit, Submission } from '../../contracts/edits.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { EditIntake } from './edit-intake.ts';
import type { EditLifecycle } from './edit-lifecycle.ts';
import { type EditLog, editOf } from './edit-log.ts';
import type { EditWithdrawer } from './edit-withdrawer.ts';
import { writeEditToDocument } from './edits-in-document.ts';

const OBJECTS_PER_TRANSACTION = 200;

interface Dependencies {
  room: Room<ModelMaps>;
  revisions: RevisionService;
  log: EditLog;
  lifecycle: EditLifecycle;
  withdrawer: EditWithdrawer;
  intake: EditIntake;
}

/** Serves the live edits and the history, and passes changes on to `EditIntake`. */
export class EditService implements EditsApi, LiveEdits {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  submit(edits: NewEdit[], submission: Submission): Promise<AcceptedEdits> {
    return this.#deps.intake.submit(edits, submission);
  }

  withdraw(request: WithdrawalRequest, principal: Principal, operation: string): Promise<WithdrawnEdits> {
    return this.#deps.intake.withdraw(request, principal, operation);
  }

  list(query: PageQuery & { object?: string }): Page<Edit> {
    const { log } = this.#deps;
    const rows = log.each(cursorPosition(query), { object: query.object, live: true });
    const { items, next } = toPage(rows, {
      limit: query.limit,
      maxLength: MAX_PAGE_LENGTH,
      cursorOf: ({ seq }) => seq,
      itemOf: (row) => row,
    });
    return { items: log.toApiEdits(items), next };
  }

  history(query: PageQuery & { object?: string }): Page<HistoryEntry> {
    const rows = this.#deps.log.each(cursorPosition(query), { object: query.object });
    return toPage(rows, {
      limit: query.limit,
      maxLength: MAX_PAGE_LENGTH,
      cursorOf: ({ seq }) => seq,
      itemOf: (row) => this.#deps.lifecycle.historyEntryOf(row),
    });
  }

  liveOf(objects: string[]): Map<string, Edit[]> {
    return groupBy(withConflicts(this.#deps.log.liveOf(objects).map(editOf)), ({ object }) => object);
  }

  liveAt(version: ModelVersion, objects: string[]): Map<string, Edit[]> {
    const edits = this.#deps.log
      .liveAt(version, objects)
      .map((logged): Edit => ({ ...editOf(logged), state: 'pending' }));
    return groupBy(withConflicts(edits), ({ object }) => object);
  }

  liveLengthOf(objects: string[]): number {
    return this.#deps.log.liveLengthOf(objects);
  }

  writeAllToDocument(): void {
    const { log, room } = this.#deps;
    for (const objects of batchesOf(log.editedObjects(), OBJECTS_PER_TRANSACTION))
      room.document.write(() => {
        for (const edit of log.liveOf(objects)) writeEditToDocument(room.document, edit);
      });
  }

  version(): ModelVersion {
    const { revisions, log, withdrawer } = this.#deps;
    return { revision: revisions.current()?.number ?? 0, edit: log.lastSeq(), withdrawal: withdrawer.lastSeq() };
  }

  snapshot(): { revision: CurrentRevision; edits: SnapshotEdit[] } {
    const { log, revisions } = this.#deps;
    const revision = revisions.resolve();
    const edits = Array.from(log.each(0, { live: true }), (logged): SnapshotEdit => {
      const { id, object, set, name, value, type, kind, remove, state } = editOf(logged);
      return {
        id,
        object: internString(object),
        set: internString(set),
        name: internString(name),
        value,
        type,
        kind,
        remove,
        state,
      };
    });
    return { revision, edits: withConflicts(edits) };
  }
}
