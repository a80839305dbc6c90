import { checkTarget } from '../../../connectors/http/target.ts';
import type { TrackerClient } from '../../../connectors/trackers/connector.ts';
import { TRACKER_CONNECTORS } from '../../../connectors/trackers/index.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Once } from '../../platform/once.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import { Vault } from '../../platform/vault.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { MemberStore } from '../members/member-store.ts';
import { Connections, type Settings } from './connections.ts';
import { Links } from './links.ts';
import { type NewTask, Tasks } from './tasks.ts';

export const SYNC_JOB = 'sync-tracker';

export interface TrackerDependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  storage: DurableObjectStorage;
  address: ProjectAddress;
  once: Once;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  members: MemberStore;
  issues: IssueStore;
  comments: CommentStore;
}

export interface TrackerContext extends TrackerDependencies {
  vault: Vault;
  connections: Connections;
  links: Links;
  tasks: Tasks;
}

export const openTrackers = (project: TrackerDependencies): TrackerContext => ({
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
  const baseUrl = base_url ?? TRACKER_CONNECTORS[kind].baseUrl ?? '';
  checkTarget(baseUrl, env);
  return TRACKER_CONNECTORS[kind].connect({ baseUrl, target, credential, issueType: issue_type });
}
