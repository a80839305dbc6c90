import { TRASH_DAYS, type TrashEntry } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { Building2, MapPin, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { useProject } from '../project/context.ts';
import { modelsQuery } from '../project/queries.ts';
import { SettingsHeading } from '../settings/heading.tsx';
import { trashQuery } from '../settings/queries.ts';
import { EmptyState, QueryResult } from '../ui/states.tsx';
import { useShowMore } from '../ui/table.tsx';
import { notify } from '../ui/toasts.tsx';
import { TrashRow } from './row.tsx';

export function TrashSettings(): ReactNode {
  const trash = useQuery(trashQuery(useProject()));
  const [shown, more] = useShowMore(trash.data ?? []);
  return (
    <>
      <SettingsHeading title="Trash">
        Deleted models and issues stay here for {TRASH_DAYS} days, and come back whole when you restore them.
      </SettingsHeading>
      <QueryResult query={trash}>
        {(entries) =>
          entries.length ? (
            <ul className="card">
              {shown.map(([, entry]) => (
                <EntryRow key={`${entry.kind} ${entry.id}`} entry={entry} />
              ))}
            </ul>
          ) : (
            <div className="card">
              <EmptyState icon={Trash2} title="The trash is empty" />
            </div>
          )
        }
      </QueryResult>
      {more}
    </>
  );
}

function EntryRow({ entry }: { entry: TrashEntry }): ReactNode {
  const project = useProject();
  const queryClient = useQueryClient();
  const { id } = entry;
  const isModel = entry.kind === 'model';
  const name = isModel ? entry.name : `#${entry.number} ${entry.name}`;
  const refresh = (): Promise<void> => queryClient.invalidateQueries(trashQuery(project));
  const restore = async (): Promise<void> => {
    await (isModel ? project.model(id).restore() : project.issues.restore(id)).finally(refresh);
    if (isModel) void queryClient.invalidateQueries(modelsQuery(project));
    notify(`${name} is restored.`);
  };
  const remove = (): Promise<void> =>
    (isModel ? project.model(id).delete() : project.issues.delete(id)).finally(refresh);
  return (
    <TrashRow icon={isModel ? Building2 : MapPin} name={name} entry={entry} onRestore={restore} onDelete={remove}>
      <p>
        {isModel ? 'All its revisions and edits' : 'Everyone’s comments and viewpoints on it'} are deleted too. This
        cannot be undone.
      </p>
    </TrashRow>
  );
}
