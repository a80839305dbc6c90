import { groupBy } from '../../../core/collections.ts';
import { propertyIn } from '../../../core/edits/overlay.ts';
import { propertyKey, sameValue } from '../../../core/edits/resolve.ts';
import type { FileObject } from '../../../core/schemas/objects.ts';
import type { Entity } from '../entity.ts';
import type { IfcFile } from '../file.ts';
import { typeRecordOf } from '../objects/object-type.ts';
import { displayNameOf, PropertyReader } from '../objects/properties.ts';
import { membersAttributeOf, setRecordsOf } from '../objects/sets.ts';
import type { Records } from '../records.ts';
import { attachmentsOf, reattach, type SetReplacements } from './attachments.ts';
import type { WriteBackContext } from './context.ts';
import { FileDraft, type Patch } from './draft.ts';
import { RelationshipEditor } from './relationships.ts';
import { RootAttributeFactory } from './root-attributes.ts';
import { SetEditor } from './set-editor.ts';
import { UsageCounter } from './usage.ts';
import { encodeQuantity, type PendingEdit } from './values.ts';

const OWNERS_PER_STEP = 128;

const setsOf = (records: Records, owner: Entity | undefined): Map<string, Entity[]> =>
  groupBy(records.entities(owner ? setRecordsOf(records, owner) : []), displayNameOf);

const membersOf = (records: Records, sets: Entity[] = []): Entity[] =>
  records.entities(sets.flatMap((set) => set.refs(membersAttributeOf(set.class.name) as string)));

/**
 * Tells whether an edit changes the file: one that was undone is still pending, with the value that the file has.
 * `editedKeys` holds the keys of all edits.
 */
function changesFile(edit: PendingEdit, object: FileObject, editedKeys: Set<string>): boolean {
  const own = propertyIn(object.own, edit.set, edit.name);
  if (edit.remove) return own !== undefined;
  const typeChanges = object.type && editedKeys.has(propertyKey({ ...edit, object: object.type.id }));
  const current = own ?? (typeChanges ? undefined : propertyIn(object.inherited, edit.set, edit.name));
  if (!current || current.kind !== edit.kind || !sameValue(current.value, edit.value)) return true;
  return edit.value !== null && current.type !== edit.type;
}

function watchEdited(records: Records, usage: UsageCounter, owner: Entity, edits: PendingEdit[]): void {
  const own = setsOf(records, owner);
  for (const [name, setEdits] of groupBy(edits, ({ set }) => set)) {
    const editedNames = new Set(setEdits.map((edit) => edit.name));
    for (const set of own.get(name) ?? []) usage.watch(set.id);
    for (const member of membersOf(records, own.get(name)))
      if (editedNames.has(displayNameOf(member))) usage.watch(member.id);
  }
}

/**
 * Writes an edit into one of `sets`, which are the owner's sets of the edit's set name. A set is added to them if none
 * can take it.
 */
function writeEdit(
  context: WriteBackContext,
  edit: PendingEdit,
  sets: SetEditor[],
  inherited: () => Entity | undefined,
): void {
  const isQuantity = encodeQuantity(edit, context.records.schema) !== undefined;
  const canTake = (set: SetEditor): boolean => isQuantity || set.className === 'IfcPropertySet';
  const holder = sets.findLast((set) => set.membersNamed(edit.name).length);
  if (!edit.remove && holder && canTake(holder)) {
    holder.put(edit);
    return;
  }
  for (const set of sets) set.remove(edit.name);
  if (edit.remove) return;
  const className = isQuantity ? 'IfcElementQuantity' : 'IfcPropertySet';
  const existing = sets.findLast((set) => set.className === className) ?? sets.findLast(canTake);
  const target = existing ?? new SetEditor(context, edit.set, { className });
  if (!existing) sets.push(target);
  target.put(edit, inherited());
}

function writeOwner(context: WriteBackContext, owner: Entity, edits: PendingEdit[]): void {
  const { records, usage } = context;
  const own = setsOf(records, owner);
  const attachments = attachmentsOf(records, owner);
  const isShared = ({ id }: Entity): boolean =>
    usage.holderCountOf(id) > attachments.filter(({ set }) => set === id).length;
  const replacements: SetReplacements = new Map();
  const added: number[] = [];
  for (const [name, setEdits] of groupBy(edits, ({ set }) => set)) {
    const originals = own.get(name) ?? [];
    const sets = originals.map((original) => new SetEditor(context, name, { original, shared: isShared(original) }));
    let typeMembers: Entity[] | undefined;
    // A property set can hold quantities' values too, so if one is needed it comes first, and is the only set.
    for (const edit of setEdits.toSorted((a, b) => Number(a.kind === 'quantity') - Number(b.kind === 'quantity')))
      writeEdit(context, edit, sets, () => {
        typeMembers ??= membersOf(records, setsOf(records, records.entity(typeRecordOf(records, owner.id))).get(name));
        return typeMembers.findLast((member) => displayNameOf(member) === edit.name);
      });
    for (const [at, set] of sets.entries()) {
      const [was, now] = [originals[at]?.id, set.finish(owner)];
      if (was === undefined) added.push(now as number);
      else if (now !== was) replacements.set(was, now);
    }
  }
  reattach(context, owner, replacements, added);
}

/**
 * Returns the patches that write edits into a file, given at most one edit for each property. `seed` is a UUID for new
 * GlobalIds. It yields every few milliseconds.
 */
export function* planPatches(file: IfcFile, edits: PendingEdit[], seed: string): Generator<void, Patch[]> {
  const { records, objects, units } = file;
  const owners = [...groupBy(edits, ({ object }) => object)]
    .map(([id, ownEdits]) => ({ record: objects.recordOf(id) ?? -1, edits: ownEdits }))
    .filter(({ record }) => record >= 0)
    .sort((a, b) => a.record - b.record);
  function* eachOwner(visit: (entity: Entity, owner: { edits: PendingEdit[] }) => void): Generator<void> {
    for (const [at, owner] of owners.entries()) {
      visit(records.entity(owner.record) as Entity, owner);
      if (at % OWNERS_PER_STEP === 0) yield;
    }
  }

  const usage = new UsageCounter();
  const editedKeys = new Set(edits.map(propertyKey));
  yield* eachOwner((entity, owner) => {
    const object = objects.readWithSize(entity.id).value;
    owner.edits = owner.edits.filter((edit) => changesFile(edit, object, editedKeys));
    watchEdited(records, usage, entity, owner.edits);
  });
  if (owners.every((owner) => !owner.edits.length)) return [];
  yield* usage.count(records);
  const draft = new FileDraft(file, usage.danglingIds);
  const context: WriteBackContext = {
    records,
    properties: new PropertyReader(records, units),
    draft,
    usage,
    rootAttributes: new RootAttributeFactory(records, draft, seed),
    relationships: new RelationshipEditor(records),
  };
  yield* eachOwner((entity, owner) => writeOwner(context, entity, owner.edits));
  context.relationships.writeTo(draft);
  return yield* draft.patches();
}
