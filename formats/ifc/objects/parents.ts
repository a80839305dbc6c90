import type { Records } from '../records.ts';

interface Hierarchy {
  /** Maps each node to its parent, with parents before their children. */
  parents: Map<number, number | undefined>;
  /** These links were not followed, because they lead to a second parent or would close a cycle. */
  dropped: { node: number; parent: number }[];
}

/** Gives each node one parent, breadth first from the project, so that in a cycle the link reached first wins. */
export function hierarchyOf(records: Records, nodes: number[]): Hierarchy {
  const isNode = (record: number): boolean => records.roleOf(record) === 'node';
  const claims = new Map<number, number[]>();
  const children = new Map<number, number[]>(nodes.map((node) => [node, []]));
  for (const node of nodes) {
    const wholes = records.linked(node, 'whole').filter(isNode);
    const contained = wholes.every((whole) => whole === node) ? records.linked(node, 'container').filter(isNode) : [];
    claims.set(node, [...wholes, ...contained]);
    for (const parent of claims.get(node) ?? []) children.get(parent)?.push(node);
  }

  const parents = new Map<number, number | undefined>();
  const grow = (roots: number[]): void => {
    const queue = [...roots];
    for (const root of roots) parents.set(root, undefined);
    for (const parent of queue)
      for (const child of children.get(parent) ?? []) {
        if (parents.has(child)) continue;
        parents.set(child, parent);
        queue.push(child);
      }
  };
  const topOf = (node: number): number => {
    const passed = new Set<number>();
    let at = node;
    while (!passed.has(at)) {
      passed.add(at);
      at = claims.get(at)?.find((parent) => parent !== at) ?? at;
    }
    return at;
  };
  grow(nodes.filter((node) => records.classOf(node)?.name === 'IfcProject'));
  for (const node of nodes) while (!parents.has(node)) grow([topOf(node)]);

  const dropped = nodes.flatMap((node) =>
    (claims.get(node) ?? []).filter((parent) => parent !== parents.get(node)).map((parent) => ({ node, parent })),
  );
  return { parents, dropped };
}
