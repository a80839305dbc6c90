import { propertyKey } from '../../../core/edits/resolve.ts';
import { fingerprint } from '../../../core/fingerprint.ts';
import { idTaken, Problem } from '../../../core/problem.ts';
import { allows, type Role } from '../../../core/roles.ts';
import type { EditRecord, PropertyAddress, WithdrawalRecord, WithdrawnEdits } from '../../../core/schemas/edits.ts';
import type { Database } from '../../platform/database.ts';
import type { RevisionFiles } from '../models/revision-files.ts';
import type { RevisionStore } from '../models/revision-store.ts';
import type { EditCapacity } from './edit-capacity.ts';
import type { Cause, EditLifecycle } from './edit-lifecycle.ts';
import type { EditLog, LoggedEdit } from './edit-log.ts';
import { type FileEvidence, isCorrectionLost, judgeEdit } from './judge-edit.ts';

/** Tells what the current file says about a property, without awaiting. */
export type EvidenceOf = (address: PropertyAddress) => FileEvidence;

export interface WithdrawResult extends WithdrawnEdits {
  /** Withdrawals are numbered in the order in which they were carried out. */
  seq: number;
  /** The withdrawal was carried out before, so nothing was written. */
  isRepeat: boolean;
}

interface Dependencies {
  db: Database;
  store: RevisionStore;
  files: RevisionFiles;
  log: EditLog;
  lifecycle: EditLifecycle;
  capacity: EditCapacity;
}

/** Takes edits back, so that it is as if they had never been made. It does not touch the live document. */
export class EditWithdrawer {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    // `mark` holds the record's fingerprint, which tells a repeat from another record with the same id.
    deps.db.migrate('withdrawals', { archive: ['withdrawals'] }, [
      'CREATE TABLE withdrawals (seq INTEGER PRIMARY KEY, id TEXT NOT NULL UNIQUE, mark TEXT NOT NULL)',
    ]);
  }

  has(id: string): boolean {
    return this.#find(id) !== undefined;
  }

  lastSeq(): number {
    return this.#deps.db.value<number | null>('SELECT max(seq) FROM withdrawals') ?? 0;
  }

  /**
   * Fetches what the current file says about the properties of the edits to withdraw. `unlogged` has the addresses, by
   * id, of the edits that will be accepted in the same transaction.
   */
  async fetchEvidence(records: WithdrawalRecord[], unlogged = new Map<string, PropertyAddress>()): Promise<EvidenceOf> {
    const { store, files, log } = this.#deps;
    const addresses = records
      .flatMap(({ withdraws }) => withdraws)
      .flatMap((id) => {
        const logged = log.find(id);
        return logged ? addressOf(logged) : (unlogged.get(id) ?? []);
      });
    const current = addresses.length ? store.current() : undefined;
    const units = current ? await files.units(current.id) : {};
    const found = current ? [...(await files.properties(current.id, addresses))] : [];
    const revisions = current ? store.idsSharingUpload(current.number) : new Set<string>();
    const byProperty = new Map(found.map(([address, inFile]) => [propertyKey(address), inFile]));
    return (address) => ({ inFile: byProperty.get(propertyKey(address)), units, revisions });
  }

  /** Withdraws the record's edits in their order. To refuse, this throws a Problem, and has then changed nothing. */
  withdraw(record: WithdrawalRecord, role: Role, evidenceOf: EvidenceOf): WithdrawResult {
    const { db, store, log, lifecycle, capacity } = this.#deps;
    const earlier = this.#find(record.id);
    if (earlier?.mark === fingerprint(record)) return { ...this.#outcomeOf(record, earlier.seq), isRepeat: true };
    if (earlier || log.has(record.id)) throw idTaken('record or request', record.id);
    return db.transaction(() => {
      const insert = 'INSERT INTO withdrawals (id, mark) VALUES (?, ?) RETURNING seq';
      const seq = db.value(insert, record.id, fingerprint(record)) as number;
      const cause = { revision: store.current()?.number ?? 0, by: record.by, withdrawal: seq };
      const ended = new Set<string>();
      const returned = new Set<string>();
      for (const id of record.withdraws) {
        const edit = log.find(id);
        if (!edit?.live) continue;
        if (edit.record.by !== record.by && !allows(role, 'admin'))
          throw new Problem(403, 'forbidden', `Only its author or an admin may withdraw the edit ${id}.`);
        lifecycle.withdraw(edit, cause);
        if (!returned.delete(id)) ended.add(id);
        for (const revived of this.#reviveEditsBefore(edit, evidenceOf(addressOf(edit)), cause)) returned.add(revived);
      }
      const recordOf = (id: string): EditRecord => (log.find(id) as LoggedEdit).record;
      capacity.exchange(ended.values().map(recordOf), returned.values().map(recordOf));
      return { ...this.#outcomeOf(record, seq), isRepeat: false };
    });
  }

  /** Revives the edits that only the withdrawn one kept from being live, and returns their ids. */
  #reviveEditsBefore(withdrawn: LoggedEdit, evidence: FileEvidence, cause: Cause): string[] {
    const { log, lifecycle } = this.#deps;
    const revive = (edit: LoggedEdit): string => {
      lifecycle.revive(edit, judgeEdit(log, edit, evidence), cause);
      return edit.record.id;
    };
    const replaced = [...new Set(withdrawn.record.replaces)]
      .flatMap((id) => log.find(id) ?? [])
      .filter((edit) => edit.object === withdrawn.object && lifecycle.isReplaced(edit))
      .filter((edit) => !lifecycle.findReplacement(edit))
      .map(revive);
    const lostCorrections = log
      .retiredOfProperty(addressOf(withdrawn))
      .filter((edit) => isCorrectionLost(edit, evidence) && !lifecycle.isEditedSince(edit))
      .map(revive);
    return [...replaced, ...lostCorrections];
  }

  /** Reads what a withdrawal did from the edits' events, so that a repeat gets the same answer. */
  #outcomeOf({ withdraws }: WithdrawalRecord, seq: number): Omit<WithdrawResult, 'isRepeat'> {
    const { lifecycle } = this.#deps;
    const withdrawn = new Set(lifecycle.idsAffectedBy(seq, 'withdrawn'));
    return {
      seq,
      withdrawn: [...withdrawn],
      returned: lifecycle.idsAffectedBy(seq, 'returned').filter((id) => !withdrawn.has(id)),
      skipped: withdraws.filter((id) => !withdrawn.has(id)),
    };
  }

  #find(id: string): { seq: number; mark: string } | undefined {
    return this.#deps.db.first('SELECT seq, mark FROM withdrawals WHERE id = ?', id);
  }
}

const addressOf = ({ object, record: { set, name } }: LoggedEdit): PropertyAddress => ({ object, set, name });
