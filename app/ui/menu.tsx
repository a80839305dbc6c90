import * as DropdownMenu from '@radix-ui/react-dropdown-menu';
import { Ellipsis, type LucideIcon } from 'lucide-react';
import { createContext, type ReactNode, use, useState } from 'react';
import { reportFailure } from './toasts.tsx';

interface MenuProps {
  label: string;
  /** The button shows this in place of three dots. */
  trigger?: ReactNode;
  className?: string;
  children: ReactNode;
}

const TriggerContext = createContext<HTMLElement | null>(null);

/** A button opens a list of `MenuItem`s, which extends towards the middle of the window. */
export function Menu({ label, trigger = <Ellipsis />, className = 'quiet square', children }: MenuProps): ReactNode {
  const [button, setButton] = useState<HTMLElement | null>(null);
  const [align, setAlign] = useState<'start' | 'end'>('end');
  const onOpenChange = (isOpen: boolean): void => {
    if (isOpen && button) setAlign(button.getBoundingClientRect().left < innerWidth / 2 ? 'start' : 'end');
  };
  return (
    // A modal menu locks scrolling with a style element, which the Content-Security-Policy forbids.
    <DropdownMenu.Root modal={false} onOpenChange={onOpenChange}>
      <DropdownMenu.Trigger ref={setButton} className={`button ${className}`} aria-label={label} title={label}>
        {trigger}
      </DropdownMenu.Trigger>
      {/* An open dialog covers everything outside itself, and makes it inert. */}
      <DropdownMenu.Portal container={button?.closest('dialog')}>
        <DropdownMenu.Content className="menu" align={align} sideOffset={4} collisionPadding={8} loop>
          <TriggerContext value={button}>{children}</TriggerContext>
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  /** A failure, thrown or rejected, is shown as a toast. */
  onSelect(): unknown;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, onSelect, children }: MenuItemProps): ReactNode {
  const trigger = use(TriggerContext);
  const select = (): void => {
    // A dialog that the item opens gives the focus back to where it found it, and by then the item is gone.
    trigger?.focus();
    void reportFailure(onSelect);
  };
  return (
    <DropdownMenu.Item className="menu-item" onSelect={select}>
      {Icon && <Icon />}
      {children}
    </DropdownMenu.Item>
  );
}

export function MenuLabel({ children }: { children: ReactNode }): ReactNode {
  return <DropdownMenu.Label className="menu-label">{children}</DropdownMenu.Label>;
}

export function MenuSeparator(): ReactNode {
  return <DropdownMenu.Separator className="menu-separator" />;
}
