import type { Review } from '@storeyboard/sdk';
import { ChevronDown, Settings, UserPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useLocation, useParams } from 'wouter';
import { DisputeNotice } from '../issues/disputes.tsx';
import { paths } from '../navigation/paths.ts';
import { UnsentEditsOfOtherModels } from '../offline/unsent.tsx';
import { PeopleMenu } from '../presence/people-menu.tsx';
import { RefusedChanges } from '../presence/refused-changes.tsx';
import { SyncStatus, SyncWarning } from '../presence/sync-status.tsx';
import { useCan, useMe, useProject } from '../project/context.ts';
import { useModels, useProjectName } from '../project/queries.ts';
import { InviteDialog } from '../settings/invite.tsx';
import { Button } from '../ui/button.tsx';
import { capitalise } from '../ui/format.ts';
import { Menu, MenuItem, MenuSeparator } from '../ui/menu.tsx';
import { TopBar } from './top-bar.tsx';

/** Renders the top of every page of a project. `page` names the model or section that is open. */
export function ProjectBar({ page, review }: { page?: string; review?: Review }): ReactNode {
  const project = useProject();
  const name = useProjectName();
  const me = useMe();
  const can = useCan();
  const [isInviting, setIsInviting] = useState(false);
  const { model } = useParams();
  const breadcrumbs = (
    <nav className="breadcrumbs" aria-label="Project">
      <Link to={paths.project(project.id)}>{name}</Link>
      {page && (model ? <ModelSwitch name={page} /> : <span aria-current="page">{page}</span>)}
    </nav>
  );
  return (
    <>
      <TopBar
        title={page ? `${page} · ${name}` : name}
        user={me.user}
        roleLabel={me.operator ? 'Operator of this service' : capitalise(me.role)}
        breadcrumbs={breadcrumbs}
      >
        <SyncStatus review={review} />
        <PeopleMenu />
        {can('admin') && (
          <>
            <Button icon={UserPlus} onClick={() => setIsInviting(true)}>
              Invite
            </Button>
            <Link
              to={paths.settings(project.id)}
              className="button quiet square"
              aria-label="Settings"
              title="Settings"
            >
              <Settings />
            </Link>
          </>
        )}
      </TopBar>
      <SyncWarning review={review} />
      <RefusedChanges review={review} />
      <DisputeNotice />
      <UnsentEditsOfOtherModels />
      {isInviting && <InviteDialog onClose={() => setIsInviting(false)} />}
    </>
  );
}

function ModelSwitch({ name }: { name: string }): ReactNode {
  const project = useProject();
  const models = useModels();
  const [, navigate] = useLocation();
  const trigger = (
    <>
      <span className="truncate">{name}</span>
      <ChevronDown />
    </>
  );
  return (
    <span>
      <Menu label={`Model: ${name}`} className="quiet" trigger={trigger}>
        {models.data?.map((model) => (
          <MenuItem key={model.id} onSelect={() => navigate(paths.model(project.id, model.id))}>
            {model.name}
          </MenuItem>
        ))}
        <MenuSeparator />
        <MenuItem onSelect={() => navigate(paths.project(project.id))}>All models</MenuItem>
        <MenuItem onSelect={() => navigate(paths.issues(project.id))}>All issues of the project</MenuItem>
      </Menu>
    </span>
  );
}
