import type { Entity } from '../entity.ts';
import { displayNameOf } from '../objects/properties.ts';
import { membersAttributeOf } from '../objects/sets.ts';
import { encodeRefs } from '../step/encode.ts';
import { encodeString } from '../step/strings.ts';
import type { WriteBackContext } from './context.ts';
import { encodeProperty, encodeQuantity, type PendingEdit, unsetStaleAttributes } from './values.ts';

/** Writes one owner's edits into one set. If others have the set too, the owner gets a copy. */
export class SetEditor {
  readonly className: string;
  readonly #context: WriteBackContext;
  readonly #name: string;
  readonly #original: Entity | undefined;
  readonly #attribute: string;
  readonly #shared: boolean;
  readonly #byName = new Map<string, Entity[]>();
  #members: number[];
  #copyCounted = false;
  #membersChanged = false;

  constructor(
    context: WriteBackContext,
    name: string,
    from: { original: Entity; shared: boolean } | { className: string },
  ) {
    this.#context = context;
    this.#name = name;
    this.#original = 'original' in from ? from.original : undefined;
    this.#shared = 'shared' in from && from.shared;
    this.className = 'original' in from ? from.original.class.name : from.className;
    this.#attribute = membersAttributeOf(this.className) as string;
    this.#members = [...new Set(this.#original?.refs(this.#attribute))];
    for (const member of context.records.entities(this.#members))
      if (context.properties.read(member))
        this.#byName.set(displayNameOf(member), [...this.membersNamed(displayNameOf(member)), member]);
  }

  /** Lists the members that have a name. The last of them is the one that is shown. */
  membersNamed(name: string): Entity[] {
    return this.#byName.get(name) ?? [];
  }

  remove(name: string): void {
    for (const property of this.membersNamed(name)) this.#replace(property.id, []);
  }

  /**
   * Writes an edit's value. A new property takes its unit, description and enumeration from `inherited`, the one that
   * it overrides.
   */
  put(edit: PendingEdit, inherited?: Entity): void {
    const { draft, records, usage, properties } = this.#context;
    this.#countCopy();
    const current = this.membersNamed(edit.name).at(-1);
    const quantity = this.className === 'IfcElementQuantity' ? encodeQuantity(edit, records.schema) : undefined;
    const { className, attributes } = quantity ?? encodeProperty(edit, records.schema);
    const base = [current, inherited].find((property) => property?.class.name === className);
    const previous = base && properties.read(base);
    const stale = Object.entries(previous ? unsetStaleAttributes(previous, edit) : {}).filter(
      ([name]) => base?.get(name) !== null,
    );
    const changes = { ...Object.fromEntries(stale), ...attributes };
    if (current && current === base && usage.holderCountOf(current.id) === 1) {
      draft.change(current.id, changes);
      return;
    }
    const created = base
      ? draft.copy(base.id, changes)
      : draft.add(className, { Name: encodeString(edit.name), ...changes });
    if (current) this.#replace(current.id, [created]);
    else this.#members.push(created);
    this.#membersChanged = true;
  }

  /** Writes the set, and returns the record that the owner has for it now, or null if it has become empty. */
  finish(owner: Entity): number | null {
    const { draft, rootAttributes, usage, relationships } = this.#context;
    const original = this.#original?.id;
    const members = { [this.#attribute]: encodeRefs(this.#members) };
    if (original === undefined)
      return draft.add(this.className, { ...rootAttributes.create(owner), Name: encodeString(this.#name), ...members });
    if (!this.#membersChanged) return original;
    if (this.#shared)
      return this.#members.length ? draft.copy(original, { ...rootAttributes.create(owner), ...members }) : null;
    if (this.#members.length) {
      draft.change(original, members);
      return original;
    }
    draft.remove(original);
    for (const mention of usage.mentionsOf(original)) relationships.removeMember(mention, original);
    return null;
  }

  /** Counts the copy of a shared set, once, as one more holder of each member. */
  #countCopy(): void {
    if (this.#shared && !this.#copyCounted)
      for (const member of this.#members) this.#context.usage.addHolders(member, 1);
    this.#copyCounted = true;
  }

  #replace(property: number, replacements: number[]): void {
    const { usage, draft } = this.#context;
    this.#countCopy();
    this.#members = this.#members.flatMap((member) => (member === property ? replacements : member));
    this.#membersChanged = true;
    usage.addHolders(property, -1);
    if (!usage.holderCountOf(property) && !usage.mentionsOf(property).length) draft.remove(property);
  }
}
