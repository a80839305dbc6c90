import { checkValue } from '../../../core/edits/check.ts';
import {
  editValueFingerprint,
  fileValueFingerprint,
  type PropertyInFile,
  stateAgainstFile,
  unitInFile,
} from '../../../core/edits/file-state.ts';
import { overlay, propertyIn } from '../../../core/edits/overlay.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import { sameJson, withoutUndefined } from '../../../core/json.ts';
import { fitsBytes, LIMITS } from '../../../core/limits.ts';
import { idTaken, invalid, Problem } from '../../../core/problem.ts';
import type { Edit, EditRecord, PropertyAddress } from '../../../core/schemas/edits.ts';
import type { Property, PropertyValue } from '../../../core/schemas/objects.ts';
import type { EditCapacity } from './edit-capacity.ts';
import type { EditLifecycle } from './edit-lifecycle.ts';
import { type EditAnnotations, type EditLog, editOf, type LoggedEdit } from './edit-log.ts';
import type { FileLookup, ProposedEdit } from './file-lookup.ts';

const TRUNCATED_VALUE_LENGTH = 1000;

export interface AcceptResult {
  edit: LoggedEdit;
  replaced: LoggedEdit[];
  /** The edit was in the log already, so nothing was written. */
  isRepeat: boolean;
}

interface Dependencies {
  log: EditLog;
  lifecycle: EditLifecycle;
  capacity: EditCapacity;
  /**
   * A record from a request is completed with its type and the usual form of its value. One that came over a socket is
   * not, since it is already in the document as written.
   */
  completesRecords: boolean;
}

/** Validates the edits of one transaction, in order, and logs the valid ones. It does not touch the live document. */
export class EditAcceptor {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Validates and logs one edit. To refuse it, this throws a Problem before it has written anything. */
  accept(proposal: ProposedEdit, lookup: FileLookup | Problem): AcceptResult {
    const { log, capacity, completesRecords } = this.#deps;
    const earlier = log.find(proposal.id);
    if (earlier) return this.#acceptRepeat(proposal, earlier);
    if (lookup instanceof Problem) throw lookup;

    const address = { object: lookup.object, set: proposal.set, name: proposal.name };
    const competing = log.liveOfProperty(address);
    const replaced = this.#replacedBy(proposal, address, competing);
    const { type, kind, unit, value } = this.#validate(proposal, lookup, replaced);

    const written = {
      ...proposal,
      replaces: proposal.replaces ?? replaced.map(({ record }) => record.id),
      revision: lookup.revision,
    };
    // A file's own type may not be the standard's, and a client that copied it into a new edit would be refused.
    const keepsType = (lookup.inSeenFile.own ?? lookup.inSeenFile.inherited)?.type === type;
    const record: EditRecord = withoutUndefined(
      completesRecords ? { ...written, value, type: keepsType ? proposal.type : type } : written,
    );
    capacity.reserve(
      record,
      replaced.map((old) => old.record),
    );
    const before = lookup.inCurrentFile && this.#effectiveProperty(address, lookup.inCurrentFile, competing)?.value;
    const annotations: EditAnnotations = {
      type,
      kind,
      unit,
      at: new Date().toISOString(),
      seen: this.#valuesSeenBy(proposal, lookup, replaced),
      before: truncateIfLarge(before),
      ...(replaced.length === competing.length && isInConflict(competing) && { settles: true }),
    };
    const state = lookup.isOnCurrentFile
      ? 'pending'
      : stateAgainstFile({ ...record, ...annotations }, lookup.inCurrentFile, lookup.currentUnits);

    const entry = { record, annotations, object: address.object, state } as const;
    const remaining = competing.filter((edit) => !replaced.includes(edit));
    return { edit: this.#add(entry, replaced, remaining, lookup.currentNumber), replaced, isRepeat: false };
  }

  /** Logs an edit, and what it does to the other live edits of its property. */
  #add(
    entry: Omit<LoggedEdit, 'seq' | 'live'>,
    replaced: LoggedEdit[],
    remaining: LoggedEdit[],
    revision: number,
  ): LoggedEdit {
    const { log, lifecycle } = this.#deps;
    const [{ state }] = withConflicts([{ ...entry, seq: 0, live: true }, ...remaining].map(editOf)) as [Edit];
    const edit = log.add(entry, state === 'conflict');
    const cause = { revision, by: entry.record.by, laterEdit: edit.seq };
    for (const old of replaced) {
      const isKept =
        entry.annotations.settles && editValueFingerprint(old.record) === editValueFingerprint(entry.record);
      lifecycle.replace(old, isKept ? 'kept' : 'replaced', cause);
    }
    // If its state against the file is another, the other live edits made it a conflict.
    if (state !== 'pending') lifecycle.record(edit, state, state === editOf(edit).state ? { revision } : cause);
    if (!isInConflict(remaining) && isInConflict([{ ...edit, state: 'pending' }, ...remaining]))
      for (const other of remaining) lifecycle.record(other, 'conflict', cause);
    return edit;
  }

  /** Returns the fingerprints of the values that the author knowingly replaced. */
  #valuesSeenBy(proposal: ProposedEdit, lookup: FileLookup, replaced: LoggedEdit[]): string[] {
    // Nobody can tell any more what a deleted file showed, so any other value in a file contradicts the edit.
    if (lookup.isSeenFileDeleted) return [];
    const inherited = this.#inheritedEdits({ ...proposal, object: lookup.object }, lookup);
    const edits = [...this.#editsSeenBy(proposal, replaced), ...inherited];
    return [
      ...new Set([fileValueFingerprint(lookup.inSeenFile), ...edits.map(({ record }) => editValueFingerprint(record))]),
    ];
  }

  /** Answers an edit whose id is in the log already. It must be the same edit. */
  #acceptRepeat(proposal: ProposedEdit, edit: LoggedEdit): AcceptResult {
    const { record } = edit;
    const isSame = this.#deps.completesRecords
      ? (['object', 'set', 'name', 'by'] as const).every((field) => proposal[field] === record[field]) &&
        editValueFingerprint(proposal) === editValueFingerprint(record)
      : sameJson(proposal, record);
    if (!isSame) throw idTaken('edit', proposal.id);
    return {
      edit,
      replaced: record.replaces.flatMap((id) => this.#deps.log.find(id) ?? []).filter(({ live }) => !live),
      isRepeat: true,
    };
  }

  /**
   * Picks the live edits that an edit replaces: those that it names, or all if it has no `replaces`. A named edit that
   * is no longer live, or is unknown because it was refused, is ignored.
   */
  #replacedBy(proposal: ProposedEdit, { object, set, name }: PropertyAddress, competing: LoggedEdit[]): LoggedEdit[] {
    const { replaces } = proposal;
    if (!replaces) return competing;
    const ofOtherProperty = this.#editsSeenBy(proposal, []).find(
      (other) => other.object !== object || other.record.set !== set || other.record.name !== name,
    );
    if (ofOtherProperty)
      throw invalid(
        'invalid-replaces',
        `${set}.${name} cannot replace ${ofOtherProperty.record.id}, an edit of another property.`,
      );
    return competing.filter(({ record }) => replaces.includes(record.id));
  }

  /** Returns the edits that the author had seen, live or not. Without `replaces`, those are the overwritten ones. */
  #editsSeenBy({ replaces }: ProposedEdit, overwritten: LoggedEdit[]): LoggedEdit[] {
    return replaces ? replaces.flatMap((id) => this.#deps.log.find(id) ?? []) : overwritten;
  }

  /** Returns the live edits that an occurrence inherits from its type, unless it has a value of its own. */
  #inheritedEdits(address: PropertyAddress, { inSeenFile, inCurrentFile }: FileLookup): LoggedEdit[] {
    const { typeId } = inCurrentFile ?? inSeenFile;
    return typeId && !inSeenFile.own ? this.#deps.log.liveOfProperty({ ...address, object: typeId }) : [];
  }

  /** Checks the value or the removal against the file that the author saw, and works out its type and unit. */
  #validate(
    proposal: ProposedEdit,
    { inSeenFile, isSeenFileDeleted, schema, units, currentUnits, object }: FileLookup,
    replaced: LoggedEdit[],
  ): Pick<EditAnnotations, 'type' | 'kind' | 'unit'> & Pick<ProposedEdit, 'value'> {
    const { set, name } = proposal;
    // Edits that its author had not seen do not affect its type.
    const existing = this.#effectiveProperty({ object, set, name }, inSeenFile, replaced) ?? inSeenFile.own;
    if (!proposal.remove) {
      // A client carries the type of a replaced edit along, which its user has not chosen.
      const isTypeCarried =
        replaced.some(({ record }) => record.type === proposal.type) && existing?.type === proposal.type;
      const checked = checkValue(isTypeCarried ? { ...proposal, type: undefined } : proposal, {
        schema,
        existing,
        amongQuantities: inSeenFile.amongQuantities,
      });
      const hasOtherUnit = isSeenFileDeleted && units[checked.type] !== currentUnits[checked.type];
      return { ...checked, unit: hasOtherUnit ? units[checked.type] : unitInFile(inSeenFile, checked.type, units) };
    }
    if (existing?.readOnly)
      throw invalid('read-only', `${set}.${name} is a ${existing.kind} property, which is read-only.`);
    if (!inSeenFile.own && !isSeenFileDeleted && !replaced.length && !this.#editsSeenBy(proposal, []).length)
      throw existing
        ? invalid(
            'inherited-property',
            `${set}.${name} comes from the object's type. Remove it there, or give the object a value of its own.`,
          )
        : invalid('unknown-property', `The object has no ${set}.${name} to remove.`);
    return { type: existing?.type ?? undefined, kind: existing?.kind ?? 'single', value: null };
  }

  /** Returns the property as users see it, with these edits of the object and the live edits of its type. */
  #effectiveProperty(
    { set, name }: PropertyAddress,
    inFile: PropertyInFile,
    edits: LoggedEdit[],
  ): Property | undefined {
    const apply = (property: Property | undefined, live: LoggedEdit[]): Property | undefined =>
      live.length
        ? propertyIn(overlay(property ? { [set]: { [name]: property } } : {}, live.map(editOf)), set, name)
        : property;
    return (
      apply(inFile.own, edits) ??
      apply(inFile.inherited, inFile.typeId ? this.#deps.log.liveOfProperty({ object: inFile.typeId, set, name }) : [])
    );
  }
}

const isInConflict = (competing: LoggedEdit[]): boolean =>
  withConflicts(competing.map(editOf)).some(({ state }) => state === 'conflict');

/** Cuts a value that is too large to store, since a file's value can be larger than a row. */
function truncateIfLarge(value: PropertyValue | undefined): PropertyValue {
  const json = JSON.stringify(value ?? null);
  return fitsBytes(json, LIMITS.recordBytes) ? (value ?? null) : `${json.slice(0, TRUNCATED_VALUE_LENGTH)}...`;
}
