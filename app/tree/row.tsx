import { isStorey } from '@storeyboard/sdk';
import { ChevronRight } from 'lucide-react';
import type { MouseEvent, ReactNode } from 'react';
import { formatElevation, pluralise } from '../ui/format.ts';
import { Badge } from '../ui/states.tsx';
import { iconOf } from './icons.ts';
import type { VisibleRow } from './rows.ts';

interface Props {
  id: string;
  row: VisibleRow;
  top: number;
  height: number;
  isOpen: boolean;
  isSelected: boolean;
  isActive: boolean;
  isCurrent: boolean;
  openIssues: Map<string, number>;
  onChoose(event: MouseEvent): void;
  onToggle(): void;
}

const INDENT_PX = 11;
const MAX_INDENT_LEVEL = 9;

export function TreeRow({ id, row, top, height, isOpen, openIssues, onChoose, onToggle, ...state }: Props): ReactNode {
  const { item, depth, position } = row;
  const { entry, children, label } = item;
  const Icon = iconOf(item.class);
  const issues = (entry ? [item] : children).reduce((sum, { id }) => sum + (openIssues.get(id) ?? 0), 0);
  const elevation = isStorey(item) ? entry?.node?.elevation : undefined;
  const click = (event: MouseEvent): void => {
    if (children.length && (event.target as Element).closest('.tree-toggle')) onToggle();
    else onChoose(event);
  };
  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the tree takes the keys for its active row
    // biome-ignore lint/a11y/useFocusableInteractive: the tree keeps the focus, and names its active row
    <div
      id={id}
      role="treeitem"
      aria-label={issues ? `${label}, ${pluralise(issues, 'open issue')}` : label}
      aria-level={depth + 1}
      aria-posinset={position[0]}
      aria-setsize={position[1]}
      aria-expanded={children.length ? isOpen : undefined}
      aria-selected={state.isSelected}
      aria-current={state.isCurrent || undefined}
      data-active={state.isActive}
      style={{ top, height, paddingLeft: Math.min(depth, MAX_INDENT_LEVEL) * INDENT_PX }}
      onClick={click}
      onDoubleClick={(event) => (event.target as Element).closest('.tree-toggle') || onToggle()}
    >
      <span className="tree-toggle">{children.length > 0 && <ChevronRight />}</span>
      <Icon />
      <span className="truncate" title={label}>
        {label}
      </span>
      <span className="hint grow">
        {entry
          ? typeof elevation === 'number' && formatElevation(elevation)
          : item.class && children.length.toLocaleString('en')}
      </span>
      {issues > 0 && <Badge tone="issue">{issues}</Badge>}
    </div>
  );
}
