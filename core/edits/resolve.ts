import { groupBy } from '../collections.ts';
import { sameJson } from '../json.ts';
import type { EditState, EditValue, PropertyAddress } from '../schemas/edits.ts';

/** This is as much of an edit as is needed to compare it with the other live edits of its property. */
export interface CompetingEdit extends PropertyAddress {
  id: string;
  value?: EditValue;
  remove?: boolean;
  state: EditState;
}

export const propertyKey = ({ object, set, name }: PropertyAddress): string => JSON.stringify([object, set, name]);

const unwrapSingle = (value: unknown): unknown => (Array.isArray(value) && value.length === 1 ? value[0] : value);

/** One choice of an enumeration may be written with or without its list. */
export const sameValue = (a: unknown, b: unknown): boolean =>
  sameJson(unwrapSingle(a) ?? null, unwrapSingle(b) ?? null);

const editsAgree = (a: CompetingEdit, b: CompetingEdit): boolean =>
  a.remove || b.remove ? !a.remove === !b.remove : sameValue(a.value, b.value);

/** Picks, from the live edits of one property, the one whose value everyone sees. */
export const winningEdit = <E extends Pick<CompetingEdit, 'id'>>(competing: E[]): E =>
  competing.reduce((best, edit) => (edit.id > best.id ? edit : best));

/**
 * Gives live edits, which come with their state against the file, their state against each other too.
 * The list must hold all live edits of each property in it.
 */
export function withConflicts<E extends CompetingEdit>(edits: E[]): E[] {
  const disputed = new Set<E>();
  for (const competing of groupBy(edits, propertyKey).values())
    if (competing.some((edit) => !editsAgree(edit, competing[0] as E)))
      for (const edit of competing) disputed.add(edit);
  return edits.map((edit) => (disputed.has(edit) && edit.state !== 'orphaned' ? { ...edit, state: 'conflict' } : edit));
}
