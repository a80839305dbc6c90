import type { ReactNode } from 'react';

export function SettingsHeading({
  title,
  action,
  children,
}: {
  title: string;
  action?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div className="row settings-heading">
      <div className="grow">
        <h2>{title}</h2>
        <p className="muted">{children}</p>
      </div>
      {action}
    </div>
  );
}
