import type { Records } from '../records.ts';

interface NodeHierarchy {
  /** Maps each node to its parent, with parents before their children. */
  parents: Map<number, number | undefined>;
  /** These links were not followed, because they lead to a second parent or would close a cycle. */
  dropped: { node: number; parent: number }[];
}

/** Gives each node one parent, breadth first from the project, so that in a cycle the link reached first wins. */
export function hierarchyOf(records: Records, nodes: number[]): NodeHierarchy {
  const isNode = (record: number): boolean => records.roleOf(record) === 'node';
  const candidateParents = new Map<number, number[]>();
  const children = new Map<number, number[]>(nodes.map((node) => [node, []]));
  for (const node of nodes) {
    const wholes = records.linked(node, 'whole').filter(isNode);
    const contained = wholes.every((whole) => whole === node) ? records.linked(node, 'container').filter(isNode) : [];
    candidateParents.set(node, [...wholes, ...contained]);
    for (const parent of candidateParents.get(node) ?? []) children.get(parent)?.push(node);
  }

  const parents = new Map<number, number | undefined>();
  const addSubtrees = (roots: number[]): void => {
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
    const visited = new Set<number>();
    let at = node;
    while (!visited.has(at)) {
      visited.add(at);
      at = candidateParents.get(at)?.find((parent) => parent !== at) ?? at;
    }
    return at;
  };
  addSubtrees(nodes.filter((node) => records.classOf(node)?.name === 'IfcProject'));
  for (const node of nodes) while (!parents.has(node)) addSubtrees([topOf(node)]);

  const dropped = nodes.flatMap((node) =>
    (candidateParents.get(node) ?? [])
      .filter((parent) => parent !== parents.get(node))
      .map((parent) => ({ node, parent })),
  );
  return { parents, dropped };
}
