import './settings.css';
import { usePresence } from '@storeyboard/sdk/react';
import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { useCan, useIssueBoard, useProject } from '../project/context.ts';
import { ProjectBar } from '../shell/project-bar.tsx';
import { TrashSettings } from '../trash/settings.tsx';
import { EmptyState } from '../ui/states.tsx';
import { GeneralSettings } from './general.tsx';
import { PeopleSettings } from './people.tsx';
import { TrackerSettings } from './trackers/list.tsx';
import { WebhookSettings } from './webhooks/list.tsx';

type Section = [id: string, label: string, content: () => ReactNode];

const SECTIONS: [Section, ...Section[]] = [
  ['people', 'People', PeopleSettings],
  ['trackers', 'Trackers', TrackerSettings],
  ['webhooks', 'Webhooks', WebhookSettings],
  ['trash', 'Trash', TrashSettings],
  ['project', 'Project', GeneralSettings],
];

export function SettingsPage({ section }: { section: string | undefined }): ReactNode {
  const project = useProject();
  const board = useIssueBoard();
  const can = useCan();
  const [current, , Content] = SECTIONS.find(([id]) => id === section) ?? SECTIONS[0];
  usePresence(board, { place: 'Settings' });
  return (
    <>
      <ProjectBar page="Settings" />
      <main className="scroll">
        {can('admin') ? (
          <div className="page stack">
            <h1>Settings</h1>
            <nav className="tabs" aria-label="Settings">
              {SECTIONS.map(([id, label]) => (
                <Link key={id} to={paths.settings(project.id, id)} aria-current={id === current ? 'page' : undefined}>
                  {label}
                </Link>
              ))}
            </nav>
            <Content />
          </div>
        ) : (
          <EmptyState icon={Lock} title="Settings are for admins">
            Ask an admin of this project.
          </EmptyState>
        )}
      </main>
    </>
  );
}
