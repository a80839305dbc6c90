import '../project/project.css';
import './trash.css';
import type { TrashEntry } from '@storeyboard/sdk';
import type { LucideIcon } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Button } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { pluralise } from '../ui/format.ts';
import { Time } from '../ui/time.tsx';

const DAY_MS = 86_400_000;

function formatDaysLeft(expiresAt: string): string {
  const days = Math.round((Date.parse(expiresAt) - Date.now()) / DAY_MS);
  return days < 1 ? 'Last day' : `${pluralise(days, 'day')} left`;
}

interface Props {
  icon: LucideIcon;
  name: string;
  entry: Pick<TrashEntry, 'trashedBy' | 'trashedAt' | 'expiresAt'>;
  onRestore(): Promise<void>;
  /** `text` gives the content of a field of the confirmation. */
  onDelete(text: (name: string) => string): Promise<void>;
  /** The dialog that confirms the deletion shows this. */
  children: ReactNode;
}

export function TrashRow({ icon: Icon, name, entry, onRestore, onDelete, children }: Props): ReactNode {
  const [isDeleting, setIsDeleting] = useState(false);
  return (
    <li className="card-row row trash-row">
      <Icon className="link-row-icon" />
      <div className="trash-row-text">
        <strong>{name}</strong>
        <p className="hint">
          Deleted by {entry.trashedBy.name}, <Time at={entry.trashedAt} /> · {formatDaysLeft(entry.expiresAt)}
        </p>
      </div>
      <div className="row">
        <Button className="small" onClick={onRestore}>
          Restore
        </Button>
        <Button className="small quiet" onClick={() => setIsDeleting(true)}>
          Delete for good
        </Button>
      </div>
      {isDeleting && (
        <FormDialog
          title={`Delete ${name} for good?`}
          action="Delete for good"
          isDangerous
          onSubmit={onDelete}
          onClose={() => setIsDeleting(false)}
        >
          {children}
        </FormDialog>
      )}
    </li>
  );
}
