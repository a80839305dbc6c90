import { ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';

/** Renders a section that can be collapsed. Its content is neither rendered nor loaded while it is collapsed. */
export function Collapsible({
  title,
  isOpen = false,
  children,
}: {
  title: ReactNode;
  isOpen?: boolean;
  children: ReactNode;
}): ReactNode {
  const [isShown, setIsShown] = useState(isOpen);
  return (
    <details className="collapsible" open={isShown} onToggle={({ currentTarget }) => setIsShown(currentTarget.open)}>
      <summary>
        {title}
        <ChevronRight className="collapsible-icon" />
      </summary>
      {isShown && <div>{children}</div>}
    </details>
  );
}
