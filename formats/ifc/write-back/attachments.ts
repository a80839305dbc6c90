import type { Entity } from '../entity.ts';
import { nameOf } from '../objects/properties.ts';
import type { Records } from '../records.ts';
import { encodeRef, encodeRefs, UNSET } from '../step/encode.ts';
import type { Workshop } from './workshop.ts';

/** Says how an owner has a set: through the relationship `via`, or else in a type's own list. */
export interface Attachment {
  set: number;
  via?: number;
}

/** Maps each replaced set to the record that takes its place, or to null if the owner loses it. */
export type Outcomes = Map<number, number | null>;

export const attachmentsOf = (records: Records, owner: Entity): Attachment[] => [
  ...owner.refs('HasPropertySets').map((set) => ({ set })),
  ...records.links(owner.id, 'sets').map(({ to, via }) => ({ set: to, via })),
];

const after = (attachments: Attachment[], outcomes: Outcomes): number[] => [
  ...new Set(attachments.flatMap(({ set }) => (outcomes.has(set) ? (outcomes.get(set) ?? []) : set))),
];

/**
 * Finds the relationships that the owner must leave. What it keeps of them is attached anew at the end of the file, and
 * of sets with one name the later wins, so later sets of the same name have to move with them.
 */
function toLeave(
  { records, relationships }: Pick<Workshop, 'records' | 'relationships'>,
  related: Attachment[],
  outcomes: Outcomes,
): Set<number> {
  const nameOfSet = (set: number): string => records.entities([set]).map(nameOf).join();
  const isOnly = (via: number): boolean => related.filter((other) => other.via === via).length === 1;
  const leaving = new Set<number>();
  for (const { set, via } of related as Required<Attachment>[]) {
    const redirected = outcomes.get(set) !== null && relationships.sizeOf(via) === 1 && isOnly(via);
    if (outcomes.has(set) && !redirected) leaving.add(via);
  }
  if (!leaving.size) return leaving;
  const moved = new Set<string>();
  for (const sets of Map.groupBy(related, ({ via }) => via as number).values()) {
    const via = sets[0]?.via as number;
    const names = sets.map(({ set }) => nameOfSet(set));
    if (names.some((name) => moved.has(name))) leaving.add(via);
    if (leaving.has(via)) for (const name of names) moved.add(name);
  }
  return leaving;
}

/** Gives the owner its copied and new sets, and takes away those that it no longer has. */
export function reattach(shop: Omit<Workshop, 'properties'>, owner: Entity, outcomes: Outcomes, added: number[]): void {
  const { records, draft, usage, roots, relationships } = shop;
  const attachments = attachmentsOf(records, owner);
  const listed = attachments.filter(({ via }) => via === undefined);
  const related = attachments.filter(({ via }) => via !== undefined);
  for (const { set } of attachments) if (outcomes.has(set)) usage.add(set, -1);

  const isType = records.roleOf(owner.id) === 'type';
  if (isType && (added.length || listed.some(({ set }) => outcomes.has(set)))) {
    const sets = [...after(listed, outcomes), ...added];
    draft.change(owner.id, { HasPropertySets: sets.length ? encodeRefs(sets) : UNSET });
  }

  const leaving = toLeave(shop, related, outcomes);
  for (const via of leaving) relationships.leave(via, owner.id);
  for (const { set, via } of related as Required<Attachment>[])
    if (outcomes.has(set) && !leaving.has(via))
      draft.change(via, { RelatingPropertyDefinition: encodeRef(outcomes.get(set) ?? null) });
  const moved = related.filter(({ set, via }) => leaving.has(via as number) && records.has(set));
  for (const set of [...after(moved, outcomes), ...(isType ? [] : added)])
    draft.add('IfcRelDefinesByProperties', {
      ...roots.for(owner),
      RelatedObjects: encodeRefs([owner.id]),
      RelatingPropertyDefinition: encodeRef(set),
    });
}
