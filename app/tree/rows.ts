import { isSpace, isStorey } from '@storeyboard/sdk';
import { classLabel, compareNames } from '../ui/format.ts';
import type { IndexEntry, ModelIndex } from '../workspace/model-index.ts';

/** An item is an object, or a group of the elements of one class within a node. */
export interface TreeItem {
  id: string;
  label: string;
  class: string;
  entry?: IndexEntry;
  parent?: TreeItem;
  children: TreeItem[];
}

export interface VisibleRow {
  item: TreeItem;
  depth: number;
  /** The position gives the row's number among its siblings, from 1, and how many they are. */
  position: [number, number];
}

interface Tree {
  roots: TreeItem[];
  items: Map<string, TreeItem>;
}

function plural(noun: string): string {
  if (/(furniture|equipment)$/i.test(noun)) return noun;
  return /[^aeiou]y$/.test(noun) ? `${noun.slice(0, -1)}ies` : `${noun}${/(s|x|ch)$/.test(noun) ? 'es' : 's'}`;
}

const rank = ({ entry }: TreeItem): number => (entry ? (isSpace(entry) ? 1 : 0) : 2);
const elevationOf = ({ entry }: TreeItem): number => (entry && isStorey(entry) ? (entry.node?.elevation ?? 0) : 0);

/** Sorts storeys first, from the highest down, then rooms, then the groups of elements by name. */
const compareItems = (a: TreeItem, b: TreeItem): number =>
  rank(a) - rank(b) || elevationOf(b) - elevationOf(a) || compareNames(a.label, b.label);

export function buildTree(index: ModelIndex): Tree {
  const items = new Map<string, TreeItem>();
  const roots: TreeItem[] = [];
  const attach = (item: TreeItem, parent: TreeItem | undefined): TreeItem => {
    item.parent = parent;
    (parent?.children ?? roots).push(item);
    items.set(item.id, item);
    return item;
  };
  const group = (parent: TreeItem | undefined, label: string, className: string): TreeItem => {
    const id = `${parent?.id ?? ''} ${label}`;
    return items.get(id) ?? attach({ id, label, class: className, children: [] }, parent);
  };

  // Openings and virtual elements are in no storey by design.
  const entries = [...index.entries.values()].filter(
    (entry) => entry.parent || !/^Ifc(Opening|Virtual)/.test(entry.class),
  );
  for (const entry of entries)
    items.set(entry.id, { id: entry.id, label: entry.label, class: entry.class, entry, children: [] });
  for (const entry of entries) {
    const isInCycle = index.ancestorsOf(entry.id).includes(entry);
    const container = isInCycle ? undefined : items.get(entry.parent ?? '');
    const isUngrouped = entry.node || (container && !container.entry?.node);
    const parent = isUngrouped
      ? container
      : group(container ?? group(undefined, 'Not in any storey', ''), plural(classLabel(entry.class)), entry.class);
    attach(items.get(entry.id) as TreeItem, parent);
  }
  for (const { children } of items.values()) children.sort(compareItems);
  return { roots: roots.sort(compareItems), items };
}

export function ancestorsOf(item: TreeItem | undefined): TreeItem[] {
  const above: TreeItem[] = [];
  for (let next = item?.parent; next; next = next.parent) above.push(next);
  return above;
}

/** Finds the objects that have this id, or every word in their name or class. `matching` adds their ancestors. */
export function searchTree({ items }: Tree, text: string): { found: TreeItem[]; matching: Set<TreeItem> } {
  const words = text.toLowerCase().split(/\s+/);
  const found = [...items.values()].filter(({ id, entry }) => {
    const searched = entry && `${entry.label} ${entry.class}`.toLowerCase();
    return searched && (id === text || words.every((word) => searched.includes(word)));
  });
  return { found, matching: new Set(found.flatMap((item) => [item, ...ancestorsOf(item)])) };
}

export function visibleRowsOf(
  roots: TreeItem[],
  isOpen: (item: TreeItem) => boolean,
  matching?: Set<TreeItem>,
): VisibleRow[] {
  const rows: VisibleRow[] = [];
  const add = (all: TreeItem[], depth: number): void => {
    const siblings = matching ? all.filter((item) => matching.has(item)) : all;
    siblings.forEach((item, i) => {
      rows.push({ item, depth, position: [i + 1, siblings.length] });
      if (item.children.length && isOpen(item)) add(item.children, depth + 1);
    });
  };
  add(roots, 0);
  return rows;
}
