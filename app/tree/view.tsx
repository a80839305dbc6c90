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
import type { Branch, Row } from './rows.ts';

interface Props {
  rows: Row[];
  /** While searching, the branches that are left. */
  shown: Set<Branch> | undefined;
  isOpen(branch: Branch): boolean;
  setOpen(branches: Branch[], isOpen: boolean): void;
}

const ROW_HEIGHT = matchMedia('(pointer: coarse)').matches ? 34 : 28;
const PAGE = 15;

export function TreeView({ rows, shown, isOpen, setOpen }: Props): ReactNode {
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
  const places = useMemo(() => new Map(rows.map(({ branch }, i) => [branch.id, i])), [rows]);
  const [activeId, setActiveId] = useState('');
  const anchor = useRef('');
  const active = places.get(activeId) ?? 0;

  const moveTo = (place: number | undefined): void => {
    const clamped = Math.max(0, Math.min(rows.length - 1, place ?? active));
    setActiveId(rows[clamped]?.branch.id ?? '');
    virtual.scrollToIndex(clamped);
  };
  const only = selection.length === 1 && places.has(selection[0] ?? '') ? selection[0] : undefined;
  const reveal = useEffectEvent((id: string) => {
    anchor.current = id;
    moveTo(places.get(id));
  });
  useEffect(() => {
    if (only) reveal(only);
  }, [only]);

  /** A group stands for its members. */
  const choose = (place: number, { shiftKey, ctrlKey, metaKey }: MouseEvent | KeyboardEvent): void => {
    const { branch } = rows[place] as Row;
    const from = shiftKey ? places.get(anchor.current) : undefined;
    setActiveId(branch.id);
    if (from === undefined) anchor.current = branch.id;
    const members = branch.children.filter((child) => shown?.has(child) ?? true);
    const range = rows
      .slice(Math.min(from ?? place, place), Math.max(from ?? place, place) + 1)
      .map((row) => row.branch);
    const ids = (from === undefined && !branch.entry ? members : range).flatMap(({ entry }) => entry?.id ?? []);
    if (!ctrlKey && !metaKey) select(ids, { reveal: true });
    else if (branch.entry) pick(branch.id, true);
    else select([...new Set([...selection, ...ids])]);
  };

  const onKeyDown = (event: KeyboardEvent): void => {
    const { branch } = rows[active] as Row;
    const isExpanded = branch.children.length > 0 && isOpen(branch);
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(active + 1),
      ArrowUp: () => moveTo(active - 1),
      PageDown: () => moveTo(active + PAGE),
      PageUp: () => moveTo(active - PAGE),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length),
      ArrowRight: () => (isExpanded ? moveTo(active + 1) : setOpen([branch], true)),
      ArrowLeft: () => (isExpanded ? setOpen([branch], false) : moveTo(places.get(branch.parent?.id ?? ''))),
      Enter: () => choose(active, event),
      ' ': () => choose(active, event),
    };
    if (!actions[event.key]) return;
    event.preventDefault();
    actions[event.key]?.();
  };

  const items = virtual.getVirtualItems();
  return (
    <div
      ref={scroller}
      className="tree scroll"
      role="tree"
      aria-label="Model"
      aria-multiselectable
      aria-activedescendant={items.some(({ index }) => index === active) ? prefix + active : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: virtual.getTotalSize() }}>
        {items.map(({ index, start }) => {
          const row = rows[index] as Row;
          const { branch } = row;
          return (
            <TreeRow
              key={branch.id}
              id={prefix + index}
              row={row}
              top={start}
              height={ROW_HEIGHT}
              isOpen={isOpen(branch)}
              isSelected={selected.has(branch.id)}
              isActive={index === active}
              isCurrent={branch.id === storey?.id}
              openIssues={openIssues}
              onChoose={(event) => choose(index, event)}
              onToggle={() => setOpen([branch], !isOpen(branch))}
            />
          );
        })}
      </div>
    </div>
  );
}
