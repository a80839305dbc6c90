import type { Entity } from '../entity.ts';
import { displayNameOf } from '../objects/properties.ts';
import type { Records } from '../records.ts';
import { encodeRef, encodeRefs, UNSET } from '../step/encode.ts';
import type { WriteBackContext } from './context.ts';

/** Says how an owner has a set: through the relationship `via`, or else in a type's own list. */
export interface SetAttachment {
  set: number;
  via?: number;
}

/** Maps each replaced set to the record that takes its place, or to null if the owner loses it. */
export type SetReplacements = Map<number, number | null>;

export const attachmentsOf = (records: Records, owner: Entity): SetAttachment[] => [
  ...owner.refs('HasPropertySets').map((set) => ({ set })),
  ...records.links(owner.id, 'sets').map(({ to, via }) => ({ set: to, via })),
];

const applyReplacements = (attachments: SetAttachment[], replacements: SetReplacements): number[] => [
  ...new Set(attachments.flatMap(({ set }) => (replacements.has(set) ? (replacements.get(set) ?? []) : set))),
];

/**
 * Finds the relationships that the owner must leave. What it keeps of them is attached anew at the end of the file, and
 * of sets with one name the later wins, so later sets of the same name have to move with them.
 */
function relationshipsToLeave(
  { records, relationships }: Pick<WriteBackContext, 'records' | 'relationships'>,
  related: SetAttachment[],
  replacements: SetReplacements,
): Set<number> {
  const nameOfSet = (set: number): string => records.entities([set]).map(displayNameOf).join();
  const isOnly = (via: number): boolean => related.filter((other) => other.via === via).length === 1;
  const leaving = new Set<number>();
  for (const { set, via } of related as Required<SetAttachment>[]) {
    const redirected = replacements.get(set) !== null && relationships.sizeOf(via) === 1 && isOnly(via);
    if (replacements.has(set) && !redirected) leaving.add(via);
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
export function reattach(
  context: Omit<WriteBackContext, 'properties'>,
  owner: Entity,
  replacements: SetReplacements,
  added: number[],
): void {
  const { records, draft, usage, rootAttributes, relationships } = context;
  const attachments = attachmentsOf(records, owner);
  const listed = attachments.filter(({ via }) => via === undefined);
  const related = attachments.filter(({ via }) => via !== undefined);
  for (const { set } of attachments) if (replacements.has(set)) usage.addHolders(set, -1);

  const isType = records.roleOf(owner.id) === 'type';
  if (isType && (added.length || listed.some(({ set }) => replacements.has(set)))) {
    const sets = [...applyReplacements(listed, replacements), ...added];
    draft.change(owner.id, { HasPropertySets: sets.length ? encodeRefs(sets) : UNSET });
  }

  const leaving = relationshipsToLeave(context, related, replacements);
  for (const via of leaving) relationships.removeMember(via, owner.id);
  for (const { set, via } of related as Required<SetAttachment>[])
    if (replacements.has(set) && !leaving.has(via))
      draft.change(via, { RelatingPropertyDefinition: encodeRef(replacements.get(set) ?? null) });
  const moved = related.filter(({ set, via }) => leaving.has(via as number) && records.has(set));
  for (const set of [...applyReplacements(moved, replacements), ...(isType ? [] : added)])
    draft.add('IfcRelDefinesByProperties', {
      ...rootAttributes.create(owner),
      RelatedObjects: encodeRefs([owner.id]),
      RelatingPropertyDefinition: encodeRef(set),
    });
}
