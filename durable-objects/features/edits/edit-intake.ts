import { isWithdrawal } from '../../../core/edits/withdrawal.ts';
import { nthId } from '../../../core/ids.ts';
import { idTaken, Problem, resultOrProblem } from '../../../core/problem.ts';
import type { ModelMaps } from '../../../core/protocol/documents.ts';
import type { Principal } from '../../../core/roles.ts';
import {
  type AcceptedEdits,
  EditRecord,
  type NewEdit,
  type PropertyAddress,
  WithdrawalRecord,
  type WithdrawalRequest,
  type WithdrawnEdits,
} from '../../../core/schemas/edits.ts';
import type { EditError, Submission } from '../../contracts/edits.ts';
import type { Room } from '../../sync/room.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import { type AcceptResult, EditAcceptor } from './edit-acceptor.ts';
import type { EditCapacity } from './edit-capacity.ts';
import type { EditEventOutbox } from './edit-event-outbox.ts';
import type { EditLifecycle } from './edit-lifecycle.ts';
import { type EditLog, editOf, type LoggedEdit } from './edit-log.ts';
import type { EditWithdrawer, WithdrawResult } from './edit-withdrawer.ts';
import { writeEditToDocument } from './edits-in-document.ts';
import { type FileLookup, lookUpInFiles, type ProposedEdit } from './file-lookup.ts';
import { inReplacementOrder } from './replacement-order.ts';

type ClientRecord = EditRecord | WithdrawalRecord;

/** Throwing this rolls back the transaction of a dry run, and carries its result out. */
class DryRunRollback extends Error {
  result: AcceptedEdits = { edits: [], replaced: [] };
}

interface Dependencies {
  room: Room<ModelMaps>;
  store: RevisionStore;
  files: RevisionFiles;
  log: EditLog;
  lifecycle: EditLifecycle;
  capacity: EditCapacity;
  withdrawer: EditWithdrawer;
  outbox: EditEventOutbox;
}

/** Takes edits and withdrawals from requests and from sockets by the same rules, and publishes what they change. */
export class EditIntake {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    deps.room.setRules<ClientRecord>({
      map: 'edits',
      role: 'editor',
      schemaOf: (value) => (isWithdrawal(value) ? WithdrawalRecord : EditRecord),
      isSaved: (id) => deps.log.has(id) || deps.withdrawer.has(id),
      prefetch: (values) => this.#prefetch(values),
      prepare: (records, principal) => this.#prepareRecords(inReplacementOrder(records), principal),
    });
  }

  submit(edits: NewEdit[], { by, operation, dryRun, source }: Submission): Promise<AcceptedEdits> {
    const { room, log } = this.#deps;
    const step = edits.length > 1 || source ? operation : undefined;
    const proposals = edits.map((edit, i) => ({ step, ...edit, id: edit.id ?? nthId(operation, i), by, source }));
    return room.exclusive(async () => {
      const { accept } = await this.#prepareEdits(proposals, { completesRecords: true });
      try {
        return room.document.write(() => {
          const accepted = requireAllAccepted(proposals.map((proposal) => resultOrProblem(() => accept(proposal))));
          // Ids made from the operation are all known, or all new, unless its key was used for other edits.
          if (new Set(accepted.filter((_, i) => !edits[i]?.id).map(({ isRepeat }) => isRepeat)).size > 1)
            throw idTaken('request', operation);
          const result = {
            edits: log.toApiEdits(accepted.map(({ edit }) => edit)),
            replaced: accepted.flatMap(({ replaced }) => replaced.map(editOf)),
          };
          if (dryRun) throw Object.assign(new DryRunRollback(), { result });
          for (const outcome of accepted) this.#publishEdit(outcome);
          return result;
        });
      } catch (error) {
        if (error instanceof DryRunRollback) return error.result;
        throw error;
      }
    });
  }

  withdraw({ ids, step }: WithdrawalRequest, { user, role }: Principal, operation: string): Promise<WithdrawnEdits> {
    const { room, log, withdrawer } = this.#deps;
    return room.exclusive(async () => {
      const record = { id: operation, withdraws: ids ?? log.idsOfStep(step as string), by: user.id };
      const evidenceOf = await withdrawer.fetchEvidence([record]);
      return room.document.write(() => {
        const result = withdrawer.withdraw(record, role, evidenceOf);
        this.#publishWithdrawal(result, user.id);
        return { withdrawn: result.withdrawn, returned: result.returned, skipped: result.skipped };
      });
    });
  }

  /** Implements `RoomRules.prepare`. Each record is taken or refused by itself. */
  async #prepareRecords(records: ClientRecord[], { role }: Principal): Promise<() => Map<string, Problem>> {
    const { room, withdrawer } = this.#deps;
    const edits = records.filter((record): record is EditRecord => !isWithdrawal(record));
    const withdrawals = records.filter(isWithdrawal);
    const { accept, addresses } = await this.#prepareEdits(edits, { completesRecords: false });
    const evidenceOf = await withdrawer.fetchEvidence(withdrawals, addresses);
    const carryOut = (record: ClientRecord): void => {
      if (isWithdrawal(record)) {
        this.#publishWithdrawal(withdrawer.withdraw(record, role, evidenceOf), record.by);
        room.document.delete('edits', record.id);
      } else this.#publishEdit(accept(record));
    };
    return () =>
      new Map(
        records.flatMap((record) => {
          const problem = resultOrProblem(() => carryOut(record));
          return problem instanceof Problem ? [[record.id, problem]] : [];
        }),
      );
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
   * Fetches what the files say about the edits. `accept` then validates and logs one without awaiting, so it can run in
   * a transaction. `addresses` has each edit's property in the current file, by the edit's id.
   */
  async #prepareEdits(
    proposals: ProposedEdit[],
    { completesRecords }: { completesRecords: boolean },
  ): Promise<{ accept(proposal: ProposedEdit): AcceptResult; addresses: Map<string, PropertyAddress> }> {
    const { log, lifecycle, capacity, withdrawer, store, files } = this.#deps;
    const lookups = await lookUpInFiles({ store, files }, proposals);
    const acceptor = new EditAcceptor({ log, lifecycle, capacity, completesRecords });
    const addresses = new Map<string, PropertyAddress>();
    for (const [{ id, set, name }, lookup] of lookups)
      if (!(lookup instanceof Problem)) addresses.set(id, { object: lookup.object, set, name });
    return {
      addresses,
      accept: (proposal) => {
        if (withdrawer.has(proposal.id)) throw idTaken('record', proposal.id);
        return acceptor.accept(proposal, lookups.get(proposal) as FileLookup | Problem);
      },
    };
  }

  /** Writes an accepted edit into the live document, removes those that it replaces, and schedules an event. */
  #publishEdit({ edit, replaced, isRepeat }: AcceptResult): void {
    const { room, outbox } = this.#deps;
    // A client that sends an ended edit again has put it back into the document.
    if (!isRepeat || !edit.live) writeEditToDocument(room.document, edit);
    if (isRepeat) return;
    for (const old of replaced) writeEditToDocument(room.document, { ...old, live: false });
    outbox.editsAdded();
  }

  #publishWithdrawal({ seq, withdrawn, returned, isRepeat }: WithdrawResult, by: string): void {
    const { room, log, outbox } = this.#deps;
    if (isRepeat || !withdrawn.length) return;
    for (const id of [...withdrawn, ...returned]) writeEditToDocument(room.document, log.find(id) as LoggedEdit);
    outbox.editsWithdrawn(seq, by);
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
