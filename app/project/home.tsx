import './project.css';
import { type Project, StoreyboardError } from '@storeyboard/sdk';
import { useQuery, useQueryClient } from '@tanstack/react-query';
import { ChevronRight, FolderOpen, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, Redirect, useLocation } from 'wouter';
import { paths } from '../navigation/paths.ts';
import { storeOnDevice } from '../offline/persister.ts';
import { type Account, allAccounts, createClient, forgetToken } from '../session/accounts.ts';
import { SignIn } from '../session/sign-in.tsx';
import { TopBar } from '../shell/top-bar.tsx';
import { TrashedProjects } from '../trash/projects.tsx';
import { Button } from '../ui/button.tsx';
import { NameDialog } from '../ui/dialog.tsx';
import { FileButton } from '../ui/files.tsx';
import { capitalise, compareNames } from '../ui/format.ts';
import { EmptyState, QueryResult } from '../ui/states.tsx';
import { Time } from '../ui/time.tsx';

async function projectsOf({ token }: Account): Promise<Project[]> {
  try {
    return await Array.fromAsync(createClient(token).projects.list());
  } catch (error) {
    if (!(error instanceof StoreyboardError && error.status === 401)) throw error;
    forgetToken(token);
    return [];
  }
}

async function allProjects(): Promise<Project[]> {
  const projects = (await Promise.all(allAccounts().map(projectsOf))).flat();
  return [...new Map(projects.map((project) => [project.id, project])).values()].sort((a, b) =>
    compareNames(a.name, b.name),
  );
}

export function Home(): ReactNode {
  const projects = useQuery({
    queryKey: ['projects'],
    queryFn: allProjects,
    persister: storeOnDevice('projects'),
    notifyOnChangeProps: 'all',
  });
  const queryClient = useQueryClient();
  const [, navigate] = useLocation();
  const [isCreating, setIsCreating] = useState(false);
  // Listing the projects may forget an expired token, so the accounts are read again with each reply.
  const accounts = allAccounts();
  const account = accounts.find(({ me }) => me.operator) ?? accounts[0];
  if (!account) return <SignIn reason="Your access has expired or was revoked." />;
  const { me, token } = account;
  if (me.project && accounts.length === 1) return <Redirect to={paths.project(me.project)} replace />;

  const create = async (name: string): Promise<void> =>
    navigate(paths.project((await createClient(token).projects.create({ name })).id));
  const restore = async (file: File): Promise<void> =>
    navigate(paths.project((await createClient(token).projects.import(file)).id));
  return (
    <>
      <TopBar
        title="Projects"
        user={me.user}
        roleLabel={me.operator ? 'Operator of this service' : capitalise(me.role)}
      />
      <main className="scroll">
        <div className="page stack">
          <div className="row wrap">
            <h1>Projects</h1>
            <span className="grow" />
            {me.operator && (
              <FileButton accept=".zip" onFile={restore}>
                Import an archive
              </FileButton>
            )}
            {me.operator && (
              <Button icon={Plus} className="primary" onClick={() => setIsCreating(true)}>
                New project
              </Button>
            )}
          </div>
          <QueryResult query={projects}>{(list) => <ProjectList projects={list} />}</QueryResult>
          <TrashedProjects onChange={() => queryClient.invalidateQueries({ queryKey: ['projects'] })} />
        </div>
      </main>
      {isCreating && (
        <NameDialog title="New project" action="Create" onName={create} onClose={() => setIsCreating(false)} />
      )}
    </>
  );
}

function ProjectList({ projects }: { projects: Project[] }): ReactNode {
  if (!projects.length)
    return (
      <EmptyState icon={FolderOpen} title="No projects yet">
        A project holds a building’s models, its issues and the people who review it.
      </EmptyState>
    );
  return (
    <ul className="card">
      {projects.map(({ id, name, createdAt }) => (
        <li key={id} className="card-row row link-row">
          <FolderOpen className="link-row-icon" />
          <div className="grow">
            <Link to={paths.project(id)}>{name}</Link>
            <p className="hint">
              Created <Time at={createdAt} />
            </p>
          </div>
          <ChevronRight className="muted" />
        </li>
      ))}
    </ul>
  );
}
