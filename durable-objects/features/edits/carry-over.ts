import type { StateAgainstFile } from '../../../core/edits/file-state.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import { Problem, resultOrProblem } from '../../../core/problem.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { EditCounts, RevisionSwitch } from '../../contracts/edits.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import type { EditCapacity } from './edit-capacity.ts';
import type { EditLifecycle } from './edit-lifecycle.ts';
import { type EditLog, editOf, type LoggedEdit } from './edit-log.ts';
import { writeEditToDocument } from './edits-in-document.ts';
import { isCorrectionLost, judgeEdit } from './judge-edit.ts';

/** Says how an edit stands against the new file. */
interface Judgement {
  state: StateAgainstFile;
  /** An earlier file adopted the edit, so it is live only if this file has lost the correction. */
  wasAdopted: boolean;
  isCorrectionLost: boolean;
}

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
  files: RevisionFiles;
  log: EditLog;
  lifecycle: EditLifecycle;
  capacity: EditCapacity;
}

/** Takes a model's edits to one new revision. It reads a few at a time, to keep memory low. */
export class CarryOver {
  readonly #deps: Dependencies;
  readonly #change: RevisionSwitch;
  /** Both maps are by seq. The first has the new ids of the edits' objects. */
  readonly #moves = new Map<number, string>();
  readonly #judgements = new Map<number, Judgement>();

  constructor(deps: Dependencies, change: RevisionSwitch) {
    this.#deps = deps;
    this.#change = change;
  }

  /** Compares the live and the retired edits with the new file, and stores nothing. */
  async compare(): Promise<void> {
    const { store, files, log, lifecycle } = this.#deps;
    const { next, restoredFrom } = this.#change;
    this.#findMoves();
    const units = await files.units(next.id);
    const revisions = store.idsSharingUpload(next.number);
    for (const seqs of log.liveOrRetiredBatches()) {
      const edits = log
        .withSeqs(seqs)
        .map((logged) => ({ ...editOf(logged), object: this.#moves.get(logged.seq) ?? logged.object, logged }));
      const applied = withConflicts(edits.filter(({ logged }) => logged.live)).filter(
        ({ state }) => state === 'applied',
      );
      const appliedSeqs = new Set(applied.map(({ logged }) => logged.seq));
      const properties = await files.properties(next.id, edits);
      for (const edit of edits) {
        const { logged } = edit;
        const evidence = { inFile: properties.get(edit), units, revisions };
        this.#judgements.set(logged.seq, {
          state: judgeEdit(log, logged, evidence),
          wasAdopted:
            restoredFrom === undefined
              ? !logged.live || appliedSeqs.has(logged.seq)
              : lifecycle.wasRetiredAt(logged, restoredFrom),
          isCorrectionLost: isCorrectionLost(logged, evidence),
        });
      }
    }
  }

  /** Stores the edits' new objects and states, and counts them. */
  store(): EditCounts {
    const { room, log } = this.#deps;
    for (const [seq, object] of this.#moves) log.move(seq, object);
    const counts: EditCounts = { applied: 0, pending: 0, conflict: 0, orphaned: 0, returned: 0, notReturned: 0 };
    const batches = log.liveOrRetiredBatches();
    const liveAmong = (seqs: number[]): LoggedEdit[] => log.withSeqs(seqs).filter(({ live }) => live);
    // The edits that leave make room for those that return.
    for (const seqs of batches) for (const edit of liveAmong(seqs)) this.#updateLive(edit, counts);
    for (const seqs of batches) {
      const returning = log.withSeqs(seqs).filter((edit) => !edit.live && this.#returns(edit));
      for (const edit of returning) this.#revive(edit, counts);
      for (const edit of liveAmong(seqs)) {
        writeEditToDocument(room.document, edit);
        counts[editOf(edit).state]++;
      }
    }
    return counts;
  }

  /** Each edit follows from the id that its author gave, since one that comes back takes only its own edits along. */
  #findMoves(): void {
    const { store, log } = this.#deps;
    const { next, changedIds } = this.#change;
    const numbers = new Map<string, number>();
    for (const was of changedIds)
      for (const { seq, object, revision } of log.originsOf(was)) {
        if (!numbers.has(revision)) numbers.set(revision, store.findRead(revision)?.number ?? 0);
        const now = store.currentIdOf(object, numbers.get(revision), next.number);
        if (now !== was) this.#moves.set(seq, now);
      }
  }

  #judgementOf({ seq }: LoggedEdit): Judgement {
    return this.#judgements.get(seq) as Judgement;
  }

  #updateLive(edit: LoggedEdit, counts: EditCounts): void {
    const { room, lifecycle, capacity } = this.#deps;
    const { state, wasAdopted, isCorrectionLost } = this.#judgementOf(edit);
    const cause = { revision: this.#change.next.number };
    // After a restore, a lost correction returns only if its property has not been edited since.
    if (wasAdopted && (!isCorrectionLost || this.#change.restoredFrom !== undefined)) {
      lifecycle.retire(edit, cause);
      capacity.release(edit.record);
      writeEditToDocument(room.document, { ...edit, live: false });
      return;
    }
    if (edit.state === 'applied' && isCorrectionLost) {
      lifecycle.record(edit, 'returned', cause);
      counts.returned++;
    }
    lifecycle.setState(edit, state, cause);
  }

  #returns(retired: LoggedEdit): boolean {
    const { wasAdopted, isCorrectionLost } = this.#judgementOf(retired);
    return !wasAdopted || (isCorrectionLost && !this.#deps.lifecycle.isEditedSince(retired));
  }

  /** An edit for which the model has no room stays retired, and the next file that lacks it tries again. */
  #revive(edit: LoggedEdit, counts: EditCounts): void {
    const { lifecycle, capacity } = this.#deps;
    const cause = { revision: this.#change.next.number };
    const laterEdit = lifecycle.findReplacement(edit);
    const { state, isCorrectionLost } = this.#judgementOf(edit);
    if (laterEdit) lifecycle.replace(edit, 'replaced', { ...cause, laterEdit });
    else if (resultOrProblem(() => capacity.reserve(edit.record)) instanceof Problem) counts.notReturned++;
    else {
      lifecycle.revive(edit, state, cause);
      counts.returned += Number(isCorrectionLost);
    }
  }
}
