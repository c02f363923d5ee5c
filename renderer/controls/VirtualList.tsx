import { useVirtualizer } from '@tanstack/react-virtual';
import { useRef, type ReactElement, type ReactNode } from 'react';

interface VirtualListProps<Item> {
  label: string;
  items: readonly Item[];
  rowHeight: number;
  keyOf?: (item: Item) => string;
  children: (item: Item) => ReactNode;
}

/** Draws only the rows in view, so that thousands of fields or runs stay quick. */
export function VirtualList<Item>({
  label,
  items,
  rowHeight,
  keyOf,
  children,
}: VirtualListProps<Item>): ReactElement {
  const scroller = useRef<HTMLDivElement>(null);
  // The rule warns about the React Compiler, which this project does not use.
  // eslint-disable-next-line react-hooks/incompatible-library
  const list = useVirtualizer({
    count: items.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => rowHeight,
    overscan: 12,
  });
  return (
    <div ref={scroller} className="virtual-list" tabIndex={0} role="region" aria-label={label}>
      <div role="list" style={{ height: list.getTotalSize() }}>
        {list.getVirtualItems().map(({ index, start }) => (
          <div
            key={keyOf?.(items[index]) ?? index}
            role="listitem"
            style={{ top: start, height: rowHeight }}
          >
            {children(items[index])}
          </div>
        ))}
      </div>
    </div>
  );
}
