import { batchesOf, groupBy } from '../../../core/collections.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import { nthId } from '../../../core/ids.ts';
import { internString } from '../../../core/intern-string.ts';
import { LIMITS } from '../../../core/limits.ts';
import { cursorPosition, MAX_PAGE_LENGTH, toPage } from '../../../core/paging.ts';
import { idTaken, Problem, resultOrProblem } from '../../../core/problem.ts';
import type { CurrentRevision, ModelMaps } from '../../../core/protocol/documents.ts';
import type { Page, PageQuery } from '../../../core/schemas/common.ts';
import {
  type AcceptedEdits,
  type Edit,
  EditRecord,
  type HistoryEntry,
  type NewEdit,
} from '../../../core/schemas/edits.ts';
import type { EditError, EditsApi, LiveEdits, ModelVersion, SnapshotEdit, Submission } from '../../contracts/edits.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionService } from '../models/revision-service.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import { type AcceptResult, EditAcceptor } from './edit-acceptor.ts';
import type { EditEventOutbox } from './edit-event-outbox.ts';
import { type EditLog, editOf, historyEntryOf } from './edit-log.ts';
import { writeEditToDocument, writeStateToDocument } from './edits-in-document.ts';
import { type FileLookup, lookUpInFiles, type ProposedEdit } from './file-lookup.ts';
import { inReplacementOrder } from './replacement-order.ts';

type EditOutcomes = Map<ProposedEdit, AcceptResult | Problem>;

const OBJECTS_PER_TRANSACTION = 200;

/** Throwing this rolls back the transaction of a dry run, and carries its result out. */
class DryRunRollback extends Error {
  result: AcceptedEdits = { edits: [], replaced: [] };
}

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
  files: RevisionFiles;
  revisions: RevisionService;
  log: EditLog;
  outbox: EditEventOutbox;
}

/** Accepts edits from requests and from sockets by the same rules, and serves the live edits and the history. */
export class EditService implements EditsApi, LiveEdits {
  readonly #deps: Dependencies;
  /** This is never below the number of live edits, so they need counting only near the limit. */
  #liveUpperBound = Number.POSITIVE_INFINITY;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.room.setRules({
      map: 'edits',
      role: 'editor',
      schema: EditRecord,
      isSaved: (id) => deps.log.has(id),
      prefetch: (values) => this.#prefetch(values),
      prepare: async (records) => {
        const acceptAll = await this.#prepare(inReplacementOrder(records), { completesRecords: false });
        return () => {
          const outcomes = acceptAll();
          this.#publish(outcomes);
          return new Map(
            [...outcomes].flatMap(([{ id }, outcome]) => (outcome instanceof Problem ? [[id, outcome]] : [])),
          );
        };
      },
    });
  }

  submit(edits: NewEdit[], { by, operation, dryRun }: Submission): Promise<AcceptedEdits> {
    const { room, log } = this.#deps;
    const proposals = edits.map((edit, i) => ({ ...edit, id: edit.id ?? nthId(operation, i), by }));
    return room.exclusive(async () => {
      const acceptAll = await this.#prepare(proposals, { completesRecords: true });
      try {
        return room.document.write(() => {
          const outcomes = acceptAll();
          const accepted = requireAllAccepted([...outcomes.values()]);
          // Ids made from the operation are all known, or all new, unless its key was used for other edits.
          if (new Set(accepted.filter((_, i) => !edits[i]?.id).map(({ isRepeat }) => isRepeat)).size > 1)
            throw idTaken('request', operation);
          const result = {
            edits: log.toApiEdits(accepted.map(({ edit }) => edit)),
            replaced: accepted.flatMap(({ replaced }) => replaced.map(editOf)),
          };
          if (dryRun) throw Object.assign(new DryRunRollback(), { result });
          this.#publish(outcomes);
          return result;
        });
      } catch (error) {
        if (error instanceof DryRunRollback) return error.result;
        throw error;
      }
    });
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
      itemOf: historyEntryOf,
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
    return { revision: this.#deps.store.current()?.number ?? 0, edit: this.#deps.log.lastSeq() };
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

  /** Loads the objects that unchecked records name into the cache of `RevisionFiles`. */
  async #prefetch(values: unknown[]): Promise<void> {
    const { store, files } = this.#deps;
    const revision = store.current()?.id;
    const objects = values
      .map((value) => (value as Partial<EditRecord> | null)?.object)
      .filter((id) => typeof id === 'string');
    if (revision) await Array.fromAsync(files.objects(revision, objects));
  }

  /**
   * Fetches what the files say about the edits. The returned function validates and logs them without awaiting, so it
   * can run in a transaction.
   */
  async #prepare(
    proposals: ProposedEdit[],
    { completesRecords }: { completesRecords: boolean },
  ): Promise<() => EditOutcomes> {
    const { log, room, store, files } = this.#deps;
    const lookups = await lookUpInFiles({ store, files }, proposals);
    return () => {
      if (this.#liveUpperBound + proposals.length > LIMITS.liveEdits) this.#liveUpperBound = log.liveCount();
      const acceptor = new EditAcceptor({
        log,
        freeSlots: LIMITS.liveEdits - this.#liveUpperBound,
        reserve: (record, replaced) => room.document.reserve(LIMITS.modelBytes, record, replaced),
        completesRecords,
      });
      this.#liveUpperBound += proposals.length;
      return new Map(
        proposals.map((proposal) => [
          proposal,
          resultOrProblem(() => acceptor.accept(proposal, lookups.get(proposal) as FileLookup | Problem)),
        ]),
      );
    };
  }

  /** Writes the accepted edits into the live document, removes those that they replace, and schedules an event. */
  #publish(outcomes: EditOutcomes): void {
    const { document } = this.#deps.room;
    const accepted = [...outcomes.values()].filter((outcome): outcome is AcceptResult => !(outcome instanceof Problem));
    for (const { edit, replaced, isRepeat } of accepted) {
      const { id } = edit.record;
      if (isRepeat) {
        // A client that sends an ended edit again has put it back into the document.
        if (!edit.live) document.delete('edits', id);
        continue;
      }
      writeEditToDocument(document, edit);
      for (const old of replaced) writeStateToDocument(document, { ...old, live: false });
    }
    if (accepted.some(({ isRepeat }) => !isRepeat)) this.#deps.outbox.editsAdded();
  }
}

/** Returns the results if all edits were accepted. Otherwise it throws one Problem that lists each refusal. */
function requireAllAccepted(outcomes: (AcceptResult | Problem)[]): AcceptResult[] {
  const first = outcomes.find((outcome) => outcome instanceof Problem);
  if (!first) return outcomes as AcceptResult[];
  const errors = outcomes.flatMap((outcome, index): EditError[] =>
    outcome instanceof Problem ? [{ index, code: outcome.code, detail: outcome.message }] : [],
  );
  throw new Problem(first.status, first.code, first.message, { errors });
}
