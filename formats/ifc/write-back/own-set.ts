import type { Entity } from '../entity.ts';
import { nameOf } from '../objects/properties.ts';
import { membersAttributeOf } from '../objects/sets.ts';
import { encodeRefs } from '../step/encode.ts';
import { encodeString } from '../step/strings.ts';
import { leftBehind, type PendingEdit, propertyShape, quantityShape } from './values.ts';
import type { Workshop } from './workshop.ts';

/** Writes one owner's edits into one set. If others have the set too, the owner gets a copy. */
export class OwnSet {
  readonly className: string;
  readonly #shop: Workshop;
  readonly #name: string;
  readonly #original: Entity | undefined;
  readonly #attribute: string;
  readonly #shared: boolean;
  readonly #byName = new Map<string, Entity[]>();
  #members: number[];
  #touched = false;
  #membersChanged = false;

  constructor(shop: Workshop, name: string, from: { original: Entity; shared: boolean } | { className: string }) {
    this.#shop = shop;
    this.#name = name;
    this.#original = 'original' in from ? from.original : undefined;
    this.#shared = 'shared' in from && from.shared;
    this.className = 'original' in from ? from.original.class.name : from.className;
    this.#attribute = membersAttributeOf(this.className) as string;
    this.#members = [...new Set(this.#original?.refs(this.#attribute))];
    for (const member of shop.records.entities(this.#members))
      if (shop.properties.read(member)) this.#byName.set(nameOf(member), [...this.named(nameOf(member)), member]);
  }

  /** Lists the members that have a name. The last of them is the one that is shown. */
  named(name: string): Entity[] {
    return this.#byName.get(name) ?? [];
  }

  remove(name: string): void {
    for (const property of this.named(name)) this.#replace(property.id, []);
  }

  /**
   * Writes an edit's value. A new property takes its unit, description and enumeration from `inherited`, the one that
   * it overrides.
   */
  put(edit: PendingEdit, model?: Entity): void {
    const { draft, records, usage, properties } = this.#shop;
    this.#touch();
    const held = this.named(edit.name).at(-1);
    const quantity = this.className === 'IfcElementQuantity' ? quantityShape(edit, records.schema) : undefined;
    const { className, attributes } = quantity ?? propertyShape(edit, records.schema);
    const base = [held, model].find((property) => property?.class.name === className);
    const was = base && properties.read(base);
    const stale = Object.entries(was ? leftBehind(was, edit) : {}).filter(([name]) => base?.get(name) !== null);
    const changes = { ...Object.fromEntries(stale), ...attributes };
    if (held && held === base && usage.holdersOf(held.id) === 1) {
      draft.change(held.id, changes);
      return;
    }
    const made = base
      ? draft.copy(base.id, changes)
      : draft.add(className, { Name: encodeString(edit.name), ...changes });
    if (held) this.#replace(held.id, [made]);
    else this.#members.push(made);
    this.#membersChanged = true;
  }

  /** Writes the set, and returns the record that the owner has for it now, or null if it has become empty. */
  finish(owner: Entity): number | null {
    const { draft, roots, usage, relationships } = this.#shop;
    const original = this.#original?.id;
    const members = { [this.#attribute]: encodeRefs(this.#members) };
    if (original === undefined)
      return draft.add(this.className, { ...roots.for(owner), Name: encodeString(this.#name), ...members });
    if (!this.#membersChanged) return original;
    if (this.#shared) return this.#members.length ? draft.copy(original, { ...roots.for(owner), ...members }) : null;
    if (this.#members.length) {
      draft.change(original, members);
      return original;
    }
    draft.remove(original);
    for (const mention of usage.mentionsOf(original)) relationships.leave(mention, original);
    return null;
  }

  /** Counts the copy of a shared set, once, as one more holder of each member. */
  #touch(): void {
    if (this.#shared && !this.#touched) for (const member of this.#members) this.#shop.usage.add(member, 1);
    this.#touched = true;
  }

  #replace(property: number, by: number[]): void {
    const { usage, draft } = this.#shop;
    this.#touch();
    this.#members = this.#members.flatMap((member) => (member === property ? by : member));
    this.#membersChanged = true;
    usage.add(property, -1);
    if (!usage.holdersOf(property) && !usage.mentionsOf(property).length) draft.remove(property);
  }
}
