import type { Change } from '../../core/schemas/changes.ts';
import type { Entity } from '../ifc/entity.ts';
import type { IfcFile } from '../ifc/file.ts';
import { Digest } from './digest.ts';

export type ObjectSummary = Pick<Change, 'object' | 'class' | 'name' | 'storey'>;

const entityOf = ({ records, objects }: IfcFile, id: string): Entity => records.entity(objects.recordOf(id)) as Entity;

export function objectSummaryOf(file: IfcFile, object: string): ObjectSummary {
  const { class: className, name, storey } = file.objects.outline(entityOf(file, object));
  return { object, class: className, name, storey };
}

/** Hashes an object's class, name, tag and storey name. Returns null for an object without a name. */
export function identityOf(file: IfcFile, object: string): number | null {
  const entity = entityOf(file, object);
  const { class: className, name, storey } = file.objects.outline(entity);
  if (!name) return null;
  const storeyName = storey && entityOf(file, storey).text('Name');
  return new Digest()
    .text(className)
    .text(name)
    .text(entity.text('Tag') ?? '')
    .text(storeyName ?? '').value;
}

/**
 * Pairs removed objects with added ones where exactly one of each has the same identity. Note all the removed objects
 * first.
 */
export class IdentityMatcher {
  /** Both maps hold ids by identity, and null once a second object has the same identity. */
  readonly #removed = new Map<number, string | null>();
  readonly #added = new Map<number, string | null>();

  get isEmpty(): boolean {
    return !this.#removed.size;
  }

  noteRemoved(id: string, identity: number | null): void {
    if (identity !== null) this.#removed.set(identity, this.#removed.has(identity) ? null : id);
  }

  noteAdded(id: string, identity: number | null): void {
    if (identity !== null && this.#removed.get(identity))
      this.#added.set(identity, this.#added.has(identity) ? null : id);
  }

  pairs(): { was: string; now: string }[] {
    return [
      ...this.#added
        .entries()
        .flatMap(([identity, now]) => (now ? [{ was: this.#removed.get(identity) as string, now }] : [])),
    ];
  }
}
