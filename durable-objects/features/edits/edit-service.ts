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
import { Admission, type Admitted } from './admission.ts';
import type { Announcer } from './announcer.ts';
import { gatherEvidence, type Proposal } from './evidence.ts';
import type { EditLog } from './log.ts';
import { editOf, historyOf } from './log.ts';
import { inReplacementOrder } from './order.ts';
import { showEdit, showState } from './states.ts';

type Judged = Map<Proposal, Admitted | Problem>;

const OBJECTS_PER_TRANSACTION = 200;

class DryRun extends Error {
  result: AcceptedEdits = { edits: [], replaced: [] };
}

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
  files: RevisionFiles;
  revisions: RevisionService;
  log: EditLog;
  announcer: Announcer;
}

/** Takes edits from requests and from sockets by the same rules, and answers for the live ones and the history. */
export class EditService implements EditsApi, LiveEdits {
  readonly #deps: Dependencies;
  /** Never too low. Counting is needed only near the limit. */
  #liveAtMost = Number.POSITIVE_INFINITY;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.room.follow({
      map: 'edits',
      role: 'editor',
      schema: EditRecord,
      isSaved: (id) => deps.log.has(id),
      prefetch: async (values) => {
        const revision = deps.store.current()?.id;
        const objects = values.map((value) => (value as Partial<EditRecord> | null)?.object);
        if (revision)
          await Array.fromAsync(
            deps.files.objects(
              revision,
              objects.filter((id) => typeof id === 'string'),
            ),
          );
      },
      prepare: async (records) => {
        const judge = await this.#prepare(inReplacementOrder(records), false);
        return () => {
          const judged = judge();
          this.#publish(judged);
          return new Map(
            [...judged].flatMap(([{ id }, outcome]) => (outcome instanceof Problem ? [[id, outcome]] : [])),
          );
        };
      },
    });
  }

  /** All or nothing. The problem of a refusal lists each bad edit. */
  submit(edits: NewEdit[], { by, operation, dryRun }: Submission): Promise<AcceptedEdits> {
    const { room, log } = this.#deps;
    const proposals = edits.map((edit, i) => ({ ...edit, id: edit.id ?? nthId(operation, i), by }));
    return room.exclusive(async () => {
      const judge = await this.#prepare(proposals, true);
      try {
        return room.document.write(() => {
          const judged = judge();
          const admitted = allAdmitted([...judged.values()]);
          // Ids made from the operation are all known, or all new, unless its key was used for other edits.
          if (new Set(admitted.filter((_, i) => !edits[i]?.id).map(({ isRepeat }) => isRepeat)).size > 1)
            throw idTaken('request', operation);
          const result = {
            edits: log.present(admitted.map(({ edit }) => edit)),
            replaced: admitted.flatMap(({ replaced }) => replaced.map(editOf)),
          };
          if (dryRun) throw Object.assign(new DryRun(), { result });
          this.#publish(judged);
          return result;
        });
      } catch (error) {
        if (error instanceof DryRun) return error.result;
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
    return { items: log.present(items), next };
  }

  history(query: PageQuery & { object?: string }): Page<HistoryEntry> {
    const rows = this.#deps.log.each(cursorPosition(query), { object: query.object });
    return toPage(rows, {
      limit: query.limit,
      maxLength: MAX_PAGE_LENGTH,
      cursorOf: ({ seq }) => seq,
      itemOf: historyOf,
    });
  }

  /** The live edits of these objects or types, by object, with their final states. */
  liveOf(objects: string[]): Map<string, Edit[]> {
    return groupBy(withConflicts(this.#deps.log.liveOf(objects).map(editOf)), ({ object }) => object);
  }

  /** The same at an earlier version, by the objects' present ids. All count as pending or conflict. */
  liveAt(version: ModelVersion, objects: string[]): Map<string, Edit[]> {
    const edits = this.#deps.log
      .liveAt(version, objects)
      .map((logged): Edit => ({ ...editOf(logged), state: 'pending' }));
    return groupBy(withConflicts(edits), ({ object }) => object);
  }

  liveLengthOf(objects: string[]): number {
    return this.#deps.log.liveLengthOf(objects);
  }

  showAll(): void {
    const { log, room } = this.#deps;
    for (const objects of batchesOf(log.editedObjects(), OBJECTS_PER_TRANSACTION))
      room.document.write(() => {
        for (const edit of log.liveOf(objects)) showEdit(room.document, edit);
      });
  }

  version(): ModelVersion {
    return { revision: this.#deps.store.current()?.number ?? 0, edit: this.#deps.log.lastSeq() };
  }

  /** The current revision with all live edits in their final states, at one moment. */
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

  async #prepare(proposals: Proposal[], completesRecords: boolean): Promise<() => Judged> {
    const { log, room } = this.#deps;
    const evidence = await gatherEvidence(this.#deps, proposals);
    return () => {
      if (this.#liveAtMost + proposals.length > LIMITS.liveEdits) this.#liveAtMost = log.liveCount();
      const admission = new Admission(log, {
        room: LIMITS.liveEdits - this.#liveAtMost,
        reserve: (record, replaced) => room.document.reserve(LIMITS.modelBytes, record, replaced),
        completesRecords,
      });
      this.#liveAtMost += proposals.length;
      return new Map(
        proposals.map((proposal) => [
          proposal,
          resultOrProblem(() => admission.admit(proposal, evidence.get(proposal) as Problem)),
        ]),
      );
    };
  }

  #publish(judged: Judged): void {
    const { document } = this.#deps.room;
    const admitted = [...judged.values()].filter((outcome): outcome is Admitted => !(outcome instanceof Problem));
    for (const { edit, replaced, isRepeat } of admitted) {
      const { id } = edit.record;
      if (isRepeat) {
        if (!edit.live) document.delete('edits', id);
        continue;
      }
      showEdit(document, edit);
      for (const old of replaced) showState(document, { ...old, live: false });
    }
    if (admitted.some(({ isRepeat }) => !isRepeat)) this.#deps.announcer.editsAdded();
  }
}

function allAdmitted(outcomes: (Admitted | Problem)[]): Admitted[] {
  const first = outcomes.find((outcome) => outcome instanceof Problem);
  if (!first) return outcomes as Admitted[];
  const errors = outcomes.flatMap((outcome, index): EditError[] =>
    outcome instanceof Problem ? [{ index, code: outcome.code, detail: outcome.message }] : [],
  );
  throw new Problem(first.status, first.code, first.message, { errors });
}
