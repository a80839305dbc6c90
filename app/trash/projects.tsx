import { TRASH_DAYS, type TrashedProject } from '@storeyboard/sdk';
import { type UseQueryResult, useQuery } from '@tanstack/react-query';
import { FolderOpen, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { type Account, allAccounts, createClient, forgetToken } from '../session/accounts.ts';
import { TopBar } from '../shell/top-bar.tsx';
import { Field } from '../ui/form.tsx';
import { capitalise } from '../ui/format.ts';
import { EmptyState } from '../ui/states.tsx';
import { notify } from '../ui/toasts.tsx';
import { TrashRow } from './row.tsx';

type RestorableProject = TrashedProject & { token: string };

async function trashedProjectsOf({ token }: Account): Promise<RestorableProject[]> {
  const projects = await Array.fromAsync(createClient(token).projects.listTrashed());
  return projects.map((project) => ({ ...project, token }));
}

/** Lists the trashed projects that an account on this device may restore. Its key starts as that of all projects. */
function useTrashedProjects(): UseQueryResult<RestorableProject[]> {
  const accounts = allAccounts().filter(({ me }) => me.role === 'admin');
  return useQuery({
    // An account whose token has expired is forgotten when its projects are listed, and this query then starts anew.
    queryKey: ['projects', 'trashed', accounts.map(({ me }) => me.project)],
    async queryFn() {
      const projects = (await Promise.all(accounts.map(trashedProjectsOf))).flat();
      return [...new Map(projects.map((project) => [project.id, project])).values()];
    },
  });
}

/** Shows the home page's section of trashed projects, if there are any. */
export function TrashedProjects({ onChange }: { onChange(): unknown }): ReactNode {
  const { data: projects } = useTrashedProjects();
  if (!projects?.length) return null;
  return (
    <section className="stack tight" aria-label="Trash">
      <h2>Trash</h2>
      <ul className="card">
        {projects.map((project) => (
          <ProjectRow key={project.id} project={project} onRestored={onChange} onDeleted={onChange} />
        ))}
      </ul>
    </section>
  );
}

/** Takes the place of a project's pages while it is in the trash. */
export function TrashedProjectPage({ id, account: { me } }: { id: string; account: Account }): ReactNode {
  const project = useTrashedProjects().data?.find((trashed) => trashed.id === id);
  const [, navigate] = useLocation();
  const hasOtherProjects = me.operator || allAccounts().length > 1;
  return (
    <>
      <TopBar title="Trash" user={me.user} roleLabel={me.operator ? 'Operator of this service' : capitalise(me.role)} />
      <main className="scroll">
        <div className="page stack">
          <EmptyState
            icon={Trash2}
            title="This project is in the trash"
            action={hasOtherProjects && <Link to="/">Go to your projects</Link>}
          >
            An admin can restore it within {TRASH_DAYS} days of its deletion. Changes that this device has not sent yet
            are kept until then.
          </EmptyState>
          {project && (
            <ul className="card">
              <ProjectRow project={project} onRestored={() => location.reload()} onDeleted={() => navigate('/')} />
            </ul>
          )}
        </div>
      </main>
    </>
  );
}

interface ProjectRowProps {
  project: RestorableProject;
  onRestored(): unknown;
  onDeleted(): unknown;
}

function ProjectRow({ project, onRestored, onDeleted }: ProjectRowProps): ReactNode {
  const { id, name, token } = project;
  const client = createClient(token).project(id);
  const restore = async (): Promise<void> => {
    await client.restore();
    await onRestored();
  };
  const remove = async (text: (name: string) => string): Promise<void> => {
    if (text('name') !== name.trim()) throw new Error('That is not the project’s name.');
    await client.delete();
    // The project's tokens have gone with it, and would otherwise be reported as expired.
    for (const account of allAccounts()) if (account.me.project === id) forgetToken(account.token);
    notify(`${name} is deleted for good.`);
    await onDeleted();
  };
  return (
    <TrashRow icon={FolderOpen} name={name} entry={project} onRestore={restore} onDelete={remove}>
      <Field
        label="Type the project’s name to confirm"
        name="name"
        hint="All its models, edits and issues are deleted too. This cannot be undone."
        required
      />
    </TrashRow>
  );
}
