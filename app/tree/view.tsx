import { useVirtualizer } from '@tanstack/react-virtual';
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useId,
  useMemo,
  useRef,
  useState,
} from 'react';
import { useOpenIssueCounts } from '../issues/use-model-issues.ts';
import { useSelection } from '../navigation/search-params.ts';
import { useStorey } from '../workspace/context.ts';
import { useSelectionActions } from '../workspace/use-selection-actions.ts';
import { TreeRow } from './row.tsx';
import type { TreeItem, VisibleRow } from './rows.ts';

interface Props {
  rows: VisibleRow[];
  /** During a search, only these items are shown. */
  matching: Set<TreeItem> | undefined;
  isOpen(item: TreeItem): boolean;
  setOpen(items: TreeItem[], isOpen: boolean): void;
}

const ROW_HEIGHT = matchMedia('(pointer: coarse)').matches ? 34 : 28;
const ROWS_PER_PAGE = 15;

export function TreeView({ rows, matching, isOpen, setOpen }: Props): ReactNode {
  const selection = useSelection();
  const storey = useStorey();
  const openIssues = useOpenIssueCounts();
  const { select, pick } = useSelectionActions();
  const scroller = useRef<HTMLDivElement>(null);
  const prefix = useId();
  const virtual = useVirtualizer({
    count: rows.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 10,
    paddingStart: 6,
    paddingEnd: 6,
  });
  const selected = useMemo(() => new Set(selection), [selection]);
  const rowIndexes = useMemo(() => new Map(rows.map(({ item }, i) => [item.id, i])), [rows]);
  const [activeId, setActiveId] = useState('');
  const anchor = useRef('');
  const active = rowIndexes.get(activeId) ?? 0;

  const moveTo = (position: number | undefined): void => {
    const clamped = Math.max(0, Math.min(rows.length - 1, position ?? active));
    setActiveId(rows[clamped]?.item.id ?? '');
    virtual.scrollToIndex(clamped);
  };
  const only = selection.length === 1 && rowIndexes.has(selection[0] ?? '') ? selection[0] : undefined;
  const reveal = useEffectEvent((id: string) => {
    anchor.current = id;
    moveTo(rowIndexes.get(id));
  });
  useEffect(() => {
    if (only) reveal(only);
  }, [only]);

  /** Selects a row, or a range with Shift. Choosing a group selects its members. */
  const choose = (position: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void => {
    const { item } = rows[position] as VisibleRow;
    const from = shiftKey ? rowIndexes.get(anchor.current) : undefined;
    setActiveId(item.id);
    if (from === undefined) anchor.current = item.id;
    const members = item.children.filter((child) => matching?.has(child) ?? true);
    const range = rows
      .slice(Math.min(from ?? position, position), Math.max(from ?? position, position) + 1)
      .map((row) => row.item);
    const ids = (from === undefined && !item.entry ? members : range).flatMap(({ entry }) => entry?.id ?? []);
    if (!ctrlKey && !metaKey) select(ids, { reveal: true });
    else if (item.entry) pick(item.id, true);
    else select([...new Set([...selection, ...ids])]);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { item } = rows[active] as VisibleRow;
    const isExpanded = item.children.length > 0 && isOpen(item);
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(active + 1),
      ArrowUp: () => moveTo(active - 1),
      PageDown: () => moveTo(active + ROWS_PER_PAGE),
      PageUp: () => moveTo(active - ROWS_PER_PAGE),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length),
      ArrowRight: () => (isExpanded ? moveTo(active + 1) : setOpen([item], true)),
      ArrowLeft: () => (isExpanded ? setOpen([item], false) : moveTo(rowIndexes.get(item.parent?.id ?? ''))),
      Enter: () => choose(active, event),
      ' ': () => choose(active, event),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  };

  const virtualRows = virtual.getVirtualItems();
  return (
    <div
      ref={scroller}
      className="tree scroll"
      role="tree"
      aria-label="Model"
      aria-multiselectable
      aria-activedescendant={virtualRows.some(({ index }) => index === active) ? prefix + active : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: virtual.getTotalSize() }}>
        {virtualRows.map(({ index, start }) => {
          const row = rows[index] as VisibleRow;
          const { item } = row;
          return (
            <TreeRow
              key={item.id}
              id={prefix + index}
              row={row}
              top={start}
              height={ROW_HEIGHT}
              isOpen={isOpen(item)}
              isSelected={selected.has(item.id)}
              isActive={index === active}
              isCurrent={item.id === storey?.id}
              openIssues={openIssues}
              onChoose={(event) => choose(index, event)}
              onToggle={() => setOpen([item], !isOpen(item))}
            />
          );
        })}
      </div>
    </div>
  );
}
