import type { Node } from './schemas/objects.ts';

/** Tells whether a node or an object is an IfcBuildingStorey. */
export const isStorey = (node: { class: string }): boolean => node.class === 'IfcBuildingStorey';
/** Tells whether a node or an object is an IfcSpace. */
export const isSpace = (node: { class: string }): boolean => node.class === 'IfcSpace';

/** Returns a node and those above it, innermost first. `nodeOf` looks a node up by its id, as `review.node` does. */
export function pathOf(id: string | null | undefined, nodeOf: (id: string) => Node | undefined): Node[] {
  const path = new Set<Node>();
  for (
    let node = id ? nodeOf(id) : undefined;
    node && !path.has(node);
    node = node.parent ? nodeOf(node.parent) : undefined
  )
    path.add(node);
  return [...path];
}

/** ArchiCAD writes its own id of a storey as the long name. */
const EXPORTER_ID = /^(ACID)?[0-9A-F]{8}(-[0-9A-F]{4}){3}-[0-9A-F]{12}$/i;

/** Returns what people call a node, such as a room's number with its name, or null if it has no name. */
export function displayName({ name, longName }: { name: string | null; longName?: string | null }): string | null {
  if (name && longName && name !== longName && !EXPORTER_ID.test(longName)) return `${name} ${longName}`;
  return name || longName || null;
}
