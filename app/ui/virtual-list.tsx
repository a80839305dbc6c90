import { useVirtualizer } from '@tanstack/react-virtual';
import { type ReactNode, useRef } from 'react';

interface Props<Item> {
  label: string;
  items: Item[];
  keyOf?(item: Item): string;
  children(item: Item): ReactNode;
}

/** Renders only the rows in sight, whatever their heights. */
export function VirtualList<Item>({ label, items, keyOf, children }: Props<Item>): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const rows = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => 64,
    // A measured height must move with its row when rows come and go.
    getItemKey: (index) => keyOf?.(items[index] as Item) ?? index,
    overscan: 8,
  });
  return (
    <div ref={scroller} className="scroll">
      <ul aria-label={label} style={{ height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ index, key, start }) => (
          <li
            key={key}
            ref={rows.measureElement}
            data-index={index}
            aria-setsize={items.length}
            aria-posinset={index + 1}
            style={{ position: 'absolute', top: start, width: '100%' }}
          >
            {children(items[index] as Item)}
          </li>
        ))}
      </ul>
    </div>
  );
}
