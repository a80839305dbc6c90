import { checkValue } from '../../../core/edits/check.ts';
import {
  editValueFingerprint,
  fileValueFingerprint,
  type PropertyInFile,
  stateAgainstFile,
  unitIn,
} from '../../../core/edits/file-state.ts';
import { overlay, propertyIn } from '../../../core/edits/overlay.ts';
import { withConflicts } from '../../../core/edits/resolve.ts';
import { sameJson, withoutUndefined } from '../../../core/json.ts';
import { fitsBytes, formatCount, LIMITS } from '../../../core/limits.ts';
import { idTaken, invalid, Problem } from '../../../core/problem.ts';
import type { EditRecord, PropertyAddress } from '../../../core/schemas/edits.ts';
import type { Property, PropertyValue } from '../../../core/schemas/objects.ts';
import type { Evidence, Proposal } from './evidence.ts';
import { type EditLog, editOf, type LoggedEdit, type Particulars } from './log.ts';

export interface Admitted {
  edit: LoggedEdit;
  replaced: LoggedEdit[];
  isRepeat: boolean;
}

interface Terms {
  /** How many more live edits fit. */
  room: number;
  /** Throws if a record is too large for what room there is. */
  reserve(record: EditRecord, replaced: EditRecord[]): void;
  /**
   * A record that came over a socket is already in the document as written; one from a request is completed with its
   * type and the usual form of its value.
   */
  completesRecords: boolean;
}

/** Judges the edits of one transaction, in order, and logs those that it takes. The document is not its business. */
export class Admission {
  readonly #log: EditLog;
  readonly #terms: Terms;
  #room: number;

  constructor(log: EditLog, terms: Terms) {
    this.#log = log;
    this.#terms = terms;
    this.#room = terms.room;
  }

  /** Throws a Problem, before it has written anything, for an edit that it refuses. */
  admit(proposal: Proposal, evidence: Evidence | Problem): Admitted {
    const earlier = this.#log.find(proposal.id);
    if (earlier) return this.#repeat(proposal, earlier);
    if (evidence instanceof Problem) throw evidence;

    const address = { object: evidence.object, set: proposal.set, name: proposal.name };
    const rivals = this.#log.rivalsOf(address);
    const replaced = this.#replacedBy(proposal, address, rivals);
    const { type, kind, unit, value } = this.#check(proposal, evidence, replaced);
    if (!replaced.length && this.#room < 1)
      throw new Problem(
        413,
        'too-many-edits',
        `A model holds at most ${formatCount(LIMITS.liveEdits)} live edits. Write them into the file and upload it, or replace one.`,
      );

    const written = {
      ...proposal,
      replaces: proposal.replaces ?? replaced.map(({ record }) => record.id),
      revision: evidence.revision,
    };
    // A file's own type may not be the standard's, and a client that copied it into a new edit would be refused.
    const keepsType = (evidence.seen.own ?? evidence.seen.inherited)?.type === type;
    const record: EditRecord = withoutUndefined(
      this.#terms.completesRecords ? { ...written, value, type: keepsType ? proposal.type : type } : written,
    );
    this.#terms.reserve(
      record,
      replaced.map((old) => old.record),
    );
    const seen = [
      ...new Set([
        fileValueFingerprint(evidence.seen),
        ...[...this.#named(proposal, replaced), ...this.#inheritedEdits(address, evidence)].map(({ record }) =>
          editValueFingerprint(record),
        ),
      ]),
    ];
    const before = evidence.current && this.#shown(address, evidence.current, rivals)?.value;
    const particulars: Particulars = { type, kind, unit, at: new Date().toISOString(), seen, before: storable(before) };
    const state = evidence.isOnCurrent
      ? 'pending'
      : stateAgainstFile({ ...record, ...particulars }, evidence.current, evidence.currentUnits);

    const entry = { record, particulars, object: address.object, state } as const;
    const standing = rivals.filter((rival) => !replaced.includes(rival)).map(editOf);
    const clashed = withConflicts([editOf({ ...entry, seq: 0, live: true }), ...standing])[0]?.state === 'conflict';
    this.#room += replaced.length - 1;
    return { edit: this.#log.add(entry, replaced, clashed), replaced, isRepeat: false };
  }

  #repeat(proposal: Proposal, edit: LoggedEdit): Admitted {
    const { record } = edit;
    const isSame = this.#terms.completesRecords
      ? (['object', 'set', 'name', 'by'] as const).every((field) => proposal[field] === record[field]) &&
        editValueFingerprint(proposal) === editValueFingerprint(record)
      : sameJson(proposal, record);
    if (!isSame) throw idTaken('edit', proposal.id);
    return {
      edit,
      replaced: record.replaces.flatMap((id) => this.#log.find(id) ?? []).filter(({ live }) => !live),
      isRepeat: true,
    };
  }

  /** Ids that are history, or unknown as a refused edit's is, are ignored. */
  #replacedBy(proposal: Proposal, { object, set, name }: PropertyAddress, rivals: LoggedEdit[]): LoggedEdit[] {
    const { replaces } = proposal;
    if (!replaces) return rivals;
    const stranger = this.#named(proposal, []).find(
      (other) => other.object !== object || other.record.set !== set || other.record.name !== name,
    );
    if (stranger)
      throw invalid(
        'invalid-replaces',
        `${set}.${name} cannot replace ${stranger.record.id}, an edit of another property.`,
      );
    return rivals.filter(({ record }) => replaces.includes(record.id));
  }

  /** The edits that its author had seen, live or not. */
  #named({ replaces }: Proposal, overwritten: LoggedEdit[]): LoggedEdit[] {
    return replaces ? replaces.flatMap((id) => this.#log.find(id) ?? []) : overwritten;
  }

  /** The edits of its type that an occurrence without a value of its own shows. */
  #inheritedEdits(address: PropertyAddress, { seen, current }: Evidence): LoggedEdit[] {
    const { typeId } = current ?? seen;
    return typeId && !seen.own ? this.#log.rivalsOf({ ...address, object: typeId }) : [];
  }

  #check(
    proposal: Proposal,
    { seen, schema, units, object }: Evidence,
    replaced: LoggedEdit[],
  ): Pick<Particulars, 'type' | 'kind' | 'unit'> & Pick<Proposal, 'value'> {
    const { set, name } = proposal;
    // Rivals that its author had not seen have no say in its type.
    const existing = this.#shown({ object, set, name }, seen, replaced) ?? seen.own;
    if (!proposal.remove) {
      const checked = checkValue(proposal, { schema, existing, amongQuantities: seen.amongQuantities });
      return { ...checked, unit: unitIn(seen, checked.type, units) };
    }
    if (existing?.readOnly)
      throw invalid('read-only', `${set}.${name} is a ${existing.kind} property, which is read-only.`);
    if (!seen.own && !replaced.length && !this.#named(proposal, []).length)
      throw existing
        ? invalid(
            'inherited-property',
            `${set}.${name} comes from the object's type. Remove it there, or give the object a value of its own.`,
          )
        : invalid('unknown-property', `The object has no ${set}.${name} to remove.`);
    return { type: existing?.type ?? undefined, kind: existing?.kind ?? 'single', value: null };
  }

  /** The property as it shows with these edits of the object, and the live ones of its type. */
  #shown({ set, name }: PropertyAddress, fact: PropertyInFile, edits: LoggedEdit[]): Property | undefined {
    const apply = (property: Property | undefined, live: LoggedEdit[]): Property | undefined =>
      live.length
        ? propertyIn(overlay(property ? { [set]: { [name]: property } } : {}, live.map(editOf)), set, name)
        : property;
    return (
      apply(fact.own, edits) ??
      apply(fact.inherited, fact.typeId ? this.#log.rivalsOf({ object: fact.typeId, set, name }) : [])
    );
  }
}

/** A file's value can be larger than a row. */
function storable(value: PropertyValue | undefined): PropertyValue {
  const json = JSON.stringify(value ?? null);
  return fitsBytes(json, LIMITS.recordBytes) ? (value ?? null) : `${json.slice(0, 1000)}...`;
}
