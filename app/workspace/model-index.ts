import { displayName, isSpace, isStorey, type NewPin, type Node, type ObjectOutline, pathOf } from '@storeyboard/sdk';
import { classLabel } from '../ui/format.ts';

export interface IndexEntry {
  id: string;
  class: string;
  label: string;
  /** The parent is what the object is part of, or else the node that holds it. */
  parent: string | null;
  storey: string | null;
  node?: Node;
}

export const objectLabel = (object: { class: string; name: string | null; longName?: string | null }): string =>
  displayName(object)?.trim() || classLabel(object.class);

/** Holds the name and place of every object. Nodes are live, and elements join them once they have loaded. */
export class ModelIndex {
  readonly entries = new Map<string, IndexEntry>();

  constructor(nodes: Node[], outlines: ObjectOutline[]) {
    for (const outline of outlines) {
      const { id, partOf, container, storey } = outline;
      this.entries.set(id, {
        id,
        class: outline.class,
        label: objectLabel(outline),
        parent: partOf ?? container,
        storey,
      });
    }
    const byId = new Map(nodes.map((node) => [node.id, node]));
    for (const node of nodes) {
      const storey = pathOf(node.id, (id) => byId.get(id)).find(isStorey)?.id ?? null;
      this.entries.set(node.id, {
        id: node.id,
        class: node.class,
        label: objectLabel(node),
        parent: node.parent,
        storey,
        node,
      });
    }
  }

  get(id: string | null | undefined): IndexEntry | undefined {
    return this.entries.get(id ?? '');
  }

  labelOf(id: string): string {
    return this.get(id)?.label ?? id;
  }

  /** Returns what holds an object, innermost first. It stops at a cycle, which a faulty file may have. */
  ancestorsOf(id: string): IndexEntry[] {
    const path = new Set<IndexEntry>();
    for (let entry = this.get(this.get(id)?.parent); entry && !path.has(entry); entry = this.get(entry.parent))
      path.add(entry);
    return [...path];
  }

  /** Returns the fields of a pin on this object. A type object has no place, so it gives none. */
  pinOn(id: string | undefined): Omit<NewPin, 'model'> {
    const entry = this.get(id);
    if (!entry) return {};
    if (isStorey(entry)) return { storey: id };
    return { storey: entry.storey, [isSpace(entry) ? 'space' : 'object']: id };
  }
}
