import { groupBy } from '../../../core/collections.ts';
import { propertyIn } from '../../../core/edits/overlay.ts';
import { propertyKey, sameValue } from '../../../core/edits/resolve.ts';
import type { FileObject } from '../../../core/schemas/objects.ts';
import type { Entity } from '../entity.ts';
import type { IfcFile } from '../file.ts';
import { typeOf } from '../objects/predefined-type.ts';
import { nameOf, PropertyReader } from '../objects/properties.ts';
import { membersAttributeOf, setRecordsOf } from '../objects/sets.ts';
import type { Records } from '../records.ts';
import { attachmentsOf, type Outcomes, reattach } from './attachments.ts';
import { Draft, type Patch } from './draft.ts';
import { OwnSet } from './own-set.ts';
import { Relationships } from './relationships.ts';
import { Roots } from './roots.ts';
import { Usage } from './usage.ts';
import { type PendingEdit, quantityShape } from './values.ts';
import type { Workshop } from './workshop.ts';

const OWNERS_AT_ONCE = 128;

const setsOf = (records: Records, owner: Entity | undefined): Map<string, Entity[]> =>
  groupBy(records.entities(owner ? setRecordsOf(records, owner) : []), nameOf);

const membersOf = (records: Records, sets: Entity[] = []): Entity[] =>
  records.entities(sets.flatMap((set) => set.refs(membersAttributeOf(set.class.name) as string)));

/**
 * Tells whether an edit changes the file: one that was undone is still pending, with the value that the file has.
 * `editedKeys` holds the keys of all edits.
 */
function changesFile(edit: PendingEdit, object: FileObject, edited: Set<string>): boolean {
  const own = propertyIn(object.own, edit.set, edit.name);
  if (edit.remove) return own !== undefined;
  const typeChanges = object.type && edited.has(propertyKey({ ...edit, object: object.type.id }));
  const has = own ?? (typeChanges ? undefined : propertyIn(object.inherited, edit.set, edit.name));
  if (!has || has.kind !== edit.kind || !sameValue(has.value, edit.value)) return true;
  return edit.value !== null && has.type !== edit.type;
}

function watch(records: Records, usage: Usage, owner: Entity, edits: PendingEdit[]): void {
  const own = setsOf(records, owner);
  for (const [name, setEdits] of groupBy(edits, ({ set }) => set)) {
    const edited = new Set(setEdits.map((edit) => edit.name));
    for (const set of own.get(name) ?? []) usage.watch(set.id);
    for (const member of membersOf(records, own.get(name))) if (edited.has(nameOf(member))) usage.watch(member.id);
  }
}

/**
 * Writes an edit into one of `sets`, which are the owner's sets of the edit's set name. A set is added to them if none
 * can take it.
 */
function write(shop: Workshop, edit: PendingEdit, sets: OwnSet[], inherited: () => Entity | undefined): void {
  const isQuantity = quantityShape(edit, shop.records.schema) !== undefined;
  const canTake = (set: OwnSet): boolean => isQuantity || set.className === 'IfcPropertySet';
  const holder = sets.findLast((set) => set.named(edit.name).length);
  if (!edit.remove && holder && canTake(holder)) {
    holder.put(edit);
    return;
  }
  for (const set of sets) set.remove(edit.name);
  if (edit.remove) return;
  const className = isQuantity ? 'IfcElementQuantity' : 'IfcPropertySet';
  const existing = sets.findLast((set) => set.className === className) ?? sets.findLast(canTake);
  const target = existing ?? new OwnSet(shop, edit.set, { className });
  if (!existing) sets.push(target);
  target.put(edit, inherited());
}

function writeOwner(shop: Workshop, owner: Entity, edits: PendingEdit[]): void {
  const { records, usage } = shop;
  const own = setsOf(records, owner);
  const attachments = attachmentsOf(records, owner);
  const isShared = ({ id }: Entity): boolean =>
    usage.holdersOf(id) > attachments.filter(({ set }) => set === id).length;
  const outcomes: Outcomes = new Map();
  const added: number[] = [];
  for (const [name, setEdits] of groupBy(edits, ({ set }) => set)) {
    const originals = own.get(name) ?? [];
    const sets = originals.map((original) => new OwnSet(shop, name, { original, shared: isShared(original) }));
    let ofType: Entity[] | undefined;
    // A property set can hold quantities' values too, so if one is needed it comes first, and is the only set.
    for (const edit of setEdits.toSorted((a, b) => Number(a.kind === 'quantity') - Number(b.kind === 'quantity')))
      write(shop, edit, sets, () => {
        ofType ??= membersOf(records, setsOf(records, records.entity(typeOf(records, owner.id))).get(name));
        return ofType.findLast((member) => nameOf(member) === edit.name);
      });
    for (const [at, set] of sets.entries()) {
      const [was, now] = [originals[at]?.id, set.finish(owner)];
      if (was === undefined) added.push(now as number);
      else if (now !== was) outcomes.set(was, now);
    }
  }
  reattach(shop, owner, outcomes, added);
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
      if (at % OWNERS_AT_ONCE === 0) yield;
    }
  }

  const usage = new Usage();
  const edited = new Set(edits.map(propertyKey));
  yield* eachOwner((entity, owner) => {
    const object = objects.sized(entity.id).value;
    owner.edits = owner.edits.filter((edit) => changesFile(edit, object, edited));
    watch(records, usage, entity, owner.edits);
  });
  if (owners.every((owner) => !owner.edits.length)) return [];
  yield* usage.count(records);
  const draft = new Draft(file, usage.dangling);
  const shop: Workshop = {
    records,
    properties: new PropertyReader(records, units),
    draft,
    usage,
    roots: new Roots(records, draft, seed),
    relationships: new Relationships(records),
  };
  yield* eachOwner((entity, owner) => writeOwner(shop, entity, owner.edits));
  shop.relationships.writeTo(draft);
  return yield* draft.patches();
}
