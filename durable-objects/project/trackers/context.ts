import { SERVICES } from '../../../connectors/trackers/index.ts';
import type { ProjectContext } from '../context.ts';
import { checkTarget } from '../outbound/target.ts';
import { Vault } from '../outbound/vault.ts';
import { Connections, type Settings } from './connections.ts';
import { Links } from './links.ts';
import type { TrackerClient } from './service.ts';
import { type NewTask, Tasks } from './tasks.ts';

export const SYNC_JOB = 'sync-tracker';

export interface TrackerContext extends ProjectContext {
  vault: Vault;
  connections: Connections;
  links: Links;
  tasks: Tasks;
}

export const openTrackers = (project: ProjectContext): TrackerContext => ({
  ...project,
  vault: new Vault(project.env, project.address.project),
  connections: new Connections(project.db),
  links: new Links(project.db),
  tasks: new Tasks(project.db),
});

export function enqueue({ tasks, jobs }: TrackerContext, task: NewTask): void {
  tasks.add(task);
  jobs.add(SYNC_JOB, task.tracker);
}

/** The target is checked at each use, as the setting may have changed since it was stored. */
export function clientFor({ env }: TrackerContext, settings: Settings, credential: string): TrackerClient {
  const { kind, target, base_url, issue_type } = settings;
  const baseUrl = base_url ?? SERVICES[kind].baseUrl ?? '';
  checkTarget(baseUrl, env);
  return SERVICES[kind].connect({ baseUrl, target, credential, issueType: issue_type });
}
