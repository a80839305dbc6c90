import { batchesOf, groupBy } from '../../../core/collections.ts';
import { inferTypeAndKind } from '../../../core/edits/infer.ts';
import { type OverlayEdit, withEdits } from '../../../core/edits/overlay.ts';
import { isWithdrawal } from '../../../core/edits/withdrawal.ts';
import { randomId } from '../../../core/ids.ts';
import { LIMITS } from '../../../core/limits.ts';
import { type ModelMaps, standardKey } from '../../../core/protocol/documents.ts';
import { allows } from '../../../core/roles.ts';
import type { EditRecord, PropertyAddress } from '../../../core/schemas/edits.ts';
import type { FileObject, ModelObject, Node } from '../../../core/schemas/objects.ts';
import { isSpace, isStorey, pathOf } from '../../../core/structure.ts';
import { StoreyboardError } from '../errors.ts';
import type { PropertyName, SetName, ValueOf } from '../standard.ts';
import type { Environment } from './environment.ts';
import { LiveDocument } from './live-document.ts';
import {
  type Conflict,
  conflictsAmong,
  type LiveEdit,
  liveEdits,
  PropertyEditIndex,
  type ReviewRecord,
} from './live-edits.ts';
import { ObjectCache } from './object-cache.ts';
import type { Refused } from './outbox.ts';
import type { Session } from './session.ts';
import { memoize } from './signal.ts';
import { UndoStack } from './undo.ts';

type Content = Pick<EditRecord, 'value' | 'type' | 'defaultType' | 'remove'>;

/** A change gives a property a `value`, with an IFC data `type` if need be, or takes it off with `remove: true`. */
export type ValueChange = PropertyAddress & Content;

/** The server refused this edit or, if it has `withdraws`, the withdrawal of those edits, of which it shows the first. */
export type RefusedRecord = EditRecord & {
  /** These are the ids of the edits that were to be withdrawn. */
  withdraws?: string[];
};

/** An edit also replaces this many of the edits that an unsaved one before it replaced, in case that is refused. */
const MAX_INHERITED_REPLACES = 8;

const nameCollator = new Intl.Collator(undefined, { numeric: true });

/**
 * A review holds a model, live: its structure, and everyone's edits. Changes show at once and are saved in the
 * background, offline too. Get it from `model.open()`.
 *
 * Writing needs the role `editor`, and throws `forbidden` without it, or `no-revision` before the first upload is
 * ready. The server may still refuse an edit later, which `saved` and `refused` tell.
 *
 * @example
 * ```ts
 * const review = await model.open();
 * for (const { id } of review.spaces(storeyId)) review.set(id, 'Pset_SpaceCommon', 'PubliclyAccessible', true);
 * await review.saved();
 * review.close();
 * ```
 */
export class Review extends LiveDocument<ModelMaps, ReviewRecord> {
  readonly #objects: ObjectCache;
  readonly #undo: UndoStack;
  /** The user's own withdrawals are in the document too, until the server has removed them. */
  readonly #storedEdits = memoize(
    () => [this.session.replica.values('edits')],
    (records) => records.filter((record) => !isWithdrawal(record)),
  );
  readonly #editsByProperty = new PropertyEditIndex(() => this.edits());
  readonly #editsByObject = memoize(
    () => [this.edits()],
    (edits) => groupBy(edits, ({ object }) => object),
  );
  readonly #unregisterStructure: () => void;

  /** @internal */
  constructor(session: Session<ModelMaps, ReviewRecord>, environment: Environment, base: string, model: string) {
    super(session, 'editor');
    const { transport, structures } = environment;
    this.#objects = new ObjectCache(transport, base, environment.namespace(base, session.me.user.id, 'objects'));
    this.#undo = new UndoStack(session.me.user.id, () => ({
      edits: this.#storedEdits(),
      revision: this.revision()?.id,
    }));
    structures.set(model, this.node);
    this.#unregisterStructure = () => structures.get(model) === this.node && structures.delete(model);
  }

  /** Returns the current revision with the symbols of its units, or undefined until the first upload is ready. */
  revision(): ModelMaps['revision'] | undefined {
    return this.session.replica.get('revision', 'current');
  }

  /** Returns the model's spatial structure: the IfcProject and all its spatial elements. */
  nodes(): Node[] {
    return this.session.replica.values('structure');
  }

  /** Returns the node of the spatial structure that has this id, or undefined if there is none. */
  readonly node = (id: string): Node | undefined => this.session.replica.get('structure', id);

  /** Returns the model's storeys, lowest first. */
  readonly storeys: () => Node[] = memoize(
    () => [this.nodes()],
    (nodes) => nodes.filter(isStorey).sort((a, b) => (a.elevation ?? 0) - (b.elevation ?? 0)),
  );

  /** Returns the spaces within a node at any depth, or all spaces, sorted by room number. */
  spaces(within?: string): Node[] {
    return this.nodes()
      .filter((node) => isSpace(node) && (!within || pathOf(node.parent, this.node).some(({ id }) => id === within)))
      .sort((a, b) => nameCollator.compare(a.name ?? '', b.name ?? ''));
  }

  /** Returns the model's live edits, the user's unsaved ones included. */
  readonly edits: () => LiveEdit[] = memoize(
    () => [this.#storedEdits(), this.session.outbox.unsaved, this.session.replica.values('states')],
    (stored, unsaved, _states) =>
      liveEdits({
        stored,
        unsaved,
        stateOf: (id) => this.session.replica.get('states', id),
        findReplaced: this.#undo.findReplaced,
      }),
  );

  /**
   * Returns one conflict for each disputed property. `resolve` or `set` settles it.
   *
   * @example
   * ```ts
   * for (const { name, edits } of review.conflicts())
   *   console.log(name, edits.map(({ by, value }) => `${by} says ${value}`));
   * ```
   */
  readonly conflicts: () => Conflict[] = memoize(() => [this.edits()], conflictsAmong);

  /**
   * Fetches an object or a type object, and applies the live edits. One that was read before can be read offline; any
   * other then rejects with `offline`.
   *
   * @example
   * ```ts
   * const wall = await review.object(wallId);
   * console.log(wall.sets.Pset_WallCommon?.FireRating?.value);
   * ```
   */
  async object(id: string): Promise<ModelObject> {
    return this.withEdits(await this.fileObject(id));
  }

  /**
   * Fetches an object as the current file has it, without edits. Keep it, and call `withEdits` after each change. One
   * that was read before can be read offline.
   */
  async fileObject(id: string): Promise<FileObject> {
    return this.#objects.get(this.#requireRevision(), id);
  }

  /** Applies the live edits to an object from `fileObject`, and sends nothing. */
  withEdits(object: FileObject): ModelObject {
    const units = this.revision()?.units ?? {};
    const toOverlayEdit = (edit: LiveEdit): OverlayEdit => {
      const inferred = inferTypeAndKind(edit.value ?? null);
      const { type, kind } = this.session.replica.get('standard', standardKey(edit)) ?? {
        ...inferred,
        type: edit.defaultType ?? inferred.type,
      };
      return { ...edit, ifNew: { type: edit.type ?? type, kind, unit: units[edit.type ?? type] } };
    };
    return withEdits(object, (id) => this.#editsByObject().get(id)?.map(toOverlayEdit) ?? []);
  }

  /**
   * Gives a property of an object or a type object a value, in the file's unit; null unsets it. `type` names its IFC
   * data type, where the default will not do. Works offline. Throws `forbidden` without the role `editor`.
   *
   * The edit replaces the value that this client shows. If someone has changed it unseen, both values stay, as a
   * conflict.
   *
   * @example
   * ```ts
   * review.set(wallId, 'Pset_WallCommon', 'FireRating', 'EI 60');
   * review.set(wallId, 'Acme_Survey', 'CrackWidth', 0.4, { type: 'IfcLengthMeasure' });
   * ```
   */
  set<Set extends SetName, Name extends PropertyName<Set>>(
    object: string,
    set: Set,
    name: Name,
    value: ValueOf<Set, Name>,
    options: { type?: string } = {},
  ): LiveEdit {
    return this.change([{ object, set, name, value, type: options.type } as ValueChange])[0] as LiveEdit;
  }

  /**
   * Takes an object's own property off it, after which its type's value shows, if there is one. Works offline. Throws
   * `forbidden` without the role `editor`.
   */
  remove<Set extends SetName>(object: string, set: Set, name: PropertyName<Set>): LiveEdit {
    return this.change([{ object, set, name, remove: true }])[0] as LiveEdit;
  }

  /**
   * Makes many changes as one step to undo. The server still takes or refuses each by itself. Works offline. Throws
   * `forbidden` without the role `editor`.
   *
   * @example
   * ```ts
   * review.change([
   *   { object: wallId, set: 'Pset_WallCommon', name: 'LoadBearing', value: true },
   *   { object: wallId, set: 'Pset_WallCommon', name: 'AcousticRating', remove: true },
   * ]);
   * ```
   */
  change(changes: ValueChange[]): LiveEdit[] {
    this.#undo.noteImports();
    const step = changes.length > 1 ? randomId() : undefined;
    const allReplaced: LiveEdit[] = [];
    const edits = changes.map((change) => {
      const replaced = this.#editsByProperty.editsOf(change);
      // A type that an earlier edit gave is in no file, so it is carried along for the others to see.
      const hasSameValueType = ({ value }: LiveEdit): boolean =>
        value === null || change.value === null || typeof value === typeof change.value;
      const earlier = replaced.find(hasSameValueType);
      const types = { type: change.type ?? earlier?.type, defaultType: change.defaultType ?? earlier?.defaultType };
      allReplaced.push(...replaced);
      return this.#add({ ...change, ...types }, replaced, step);
    });
    this.#undo.push(edits, allReplaced);
    return edits;
  }

  /**
   * Settles a conflict in favour of one of its edits. To settle on another value, `set` it. Works offline. Throws
   * `forbidden` without the role `editor`, and `unit-changed` if the edit is in a unit that the file no longer uses.
   *
   * @example
   * ```ts
   * for (const { edits, shown } of review.conflicts())
   *   review.resolve(edits.find(({ by }) => by === review.user.id) ?? shown);
   * ```
   */
  resolve(keep: LiveEdit): LiveEdit {
    if (keep.unit)
      throw new StoreyboardError(
        'unit-changed',
        `This value is in ${keep.unit}, which the file no longer uses. Set it again, in the file's unit.`,
      );
    return this.change([keep])[0] as LiveEdit;
  }

  /** Tells whether `undo` without an argument has a step to take back. */
  canUndo(): boolean {
    return this.#undo.latest(this.edits()).length > 0;
  }

  /**
   * Withdraws one of the user's own live edits, or else their latest step in this review, and resolves with the edits
   * that it took back. A sheet that the user imports while the review is open is such a step. It leaves alone what
   * someone has replaced since. Works offline. Needs the role `editor`.
   *
   * Rejects with `not-undoable` for an edit that is another user's or no longer live.
   *
   * @example
   * ```ts
   * review.set(wallId, 'Pset_WallCommon', 'FireRating', 'EI 90');
   * if (review.canUndo()) await review.undo();
   * ```
   */
  async undo(edit?: Pick<LiveEdit, 'id'>): Promise<LiveEdit[]> {
    if (edit && !this.edits().some(({ id, by }) => id === edit.id && by === this.user.id))
      throw new StoreyboardError('not-undoable', 'Only a live edit of your own can be undone.');
    return this.#withdraw(edit ? [edit.id] : this.#undo.latest(this.edits()));
  }

  /**
   * Takes back live edits in any state, as if they had never been made, and returns them. What they replaced is live
   * again. Works offline. Throws `forbidden` for another user's edit, unless the role is `admin`.
   *
   * @example
   * ```ts
   * review.withdraw(review.edits().filter(({ state }) => state === 'orphaned'));
   * ```
   */
  withdraw(edits: Pick<LiveEdit, 'id'>[]): LiveEdit[] {
    return this.#withdraw(edits.map(({ id }) => id));
  }

  /** Tells whether `redo` has a step to make again. */
  canRedo(): boolean {
    return this.#undo.canRedo;
  }

  /**
   * Makes the edits that were last undone or withdrawn in this review again, as the user's own new edits, and returns
   * them. Where someone has set a value since, both stay, as a conflict. Works offline. Needs the role `editor`.
   *
   * @example
   * ```ts
   * await review.undo();
   * if (review.canRedo()) review.redo();
   * ```
   */
  redo(): LiveEdit[] {
    const records = this.#undo.takeRedoRecords();
    const replacedIds = new Set(records.flatMap(({ replaces }) => replaces));
    this.#undo.push(
      records,
      this.edits().filter(({ id }) => replacedIds.has(id)),
      { isRedo: true },
    );
    this.#editsByProperty.reset();
    return this.write(records).map((record) => ({ ...record, state: 'pending', saved: false }));
  }

  /** Returns the edits and withdrawals that the server refused, until each is dismissed. */
  override readonly refused: () => Refused<RefusedRecord>[] = memoize(
    () => [this.session.outbox.refused],
    (refused) =>
      refused.map(({ record, ...refusal }) => {
        if (!isWithdrawal(record)) return { ...refusal, record };
        const first = record.withdraws.map((id) => this.session.replica.get('edits', id)).find(Boolean);
        return {
          ...refusal,
          record: { object: '', set: '', name: '', replaces: [], revision: '', ...first, ...record },
        };
      }),
  );

  /**
   * Closes the review for good. Unsaved edits stay in the local store, if there is one, and are sent when the model is
   * next opened.
   */
  override close(): void {
    this.#unregisterStructure();
    super.close();
  }

  #requireRevision(): string {
    const revision = this.revision();
    if (!revision)
      throw new StoreyboardError(
        'no-revision',
        'The model has no revision yet. Upload an IFC file and wait until it is ready.',
      );
    return revision.id;
  }

  #withdraw(ids: string[]): LiveEdit[] {
    const wanted = new Set(ids);
    const edits = this.edits().filter(({ id }) => wanted.has(id));
    if (!edits.length) return [];
    if (!allows(this.role, 'admin') && edits.some(({ by }) => by !== this.user.id))
      throw new StoreyboardError('forbidden', "Only an admin may withdraw another user's edit.");
    this.#undo.noteImports();
    const records = edits.map((edit) => this.#recordToRedo(edit));
    const batches = batchesOf(ids, LIMITS.editsPerRequest);
    this.write(Array.from(batches, (withdraws) => ({ id: randomId(), withdraws, by: this.user.id })));
    this.#undo.pushUndone(records);
    this.#editsByProperty.reset();
    return edits;
  }

  /**
   * An edit that stands well against the current file is redone on that. Any other keeps the revision and the id that
   * its author saw, so that a redo settles no conflict.
   */
  #recordToRedo({ state: _state, unit: _unit, saved: _saved, ...record }: LiveEdit): EditRecord {
    const stored = this.session.replica.get('edits', record.id);
    const isPending = (this.session.replica.get('states', record.id)?.state ?? 'pending') === 'pending';
    return stored && isPending ? { ...record, revision: this.#requireRevision() } : ((stored as EditRecord) ?? record);
  }

  #add(
    { object, set, name, value, type, defaultType, remove }: ValueChange,
    replaced: LiveEdit[],
    step: string | undefined,
  ): LiveEdit {
    // An unsaved edit may yet be refused. What it replaced would then be live, and must not conflict with this one.
    const inherited = replaced.flatMap(({ saved, replaces }) =>
      saved ? [] : replaces.slice(0, MAX_INHERITED_REPLACES),
    );
    const replaces = [...new Set([...replaced.map(({ id }) => id), ...inherited])];
    const [record] = this.write([
      {
        id: randomId(),
        object,
        set,
        name,
        ...(remove ? { remove, value: null } : { value, type, defaultType }),
        replaces,
        revision: this.#requireRevision(),
        by: this.user.id,
        step,
      },
    ]);
    const edit: LiveEdit = { ...(record as EditRecord), state: 'pending', saved: false };
    this.#editsByProperty.add(edit);
    return edit;
  }
}
