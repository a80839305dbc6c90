import type { ModelAddress, ProjectAddress, RevisionAddress } from '../platform/address.ts';
import type { Env } from '../platform/env.ts';
import { type Remote, remote } from '../platform/remote.ts';
import type { DirectoryServices } from './directory.ts';
import type { ModelServices } from './model.ts';
import type { ProjectServices } from './project.ts';
import type { RevisionServices } from './revision.ts';

// An object's name holds its owners' ids, so no id of one project can reach into another.

export const directoryAt = (env: Env): Remote<DirectoryServices> => remote(env.DIRECTORY, 'projects', {});

export const projectAt = (env: Env, { project }: ProjectAddress): Remote<ProjectServices> =>
  remote(env.PROJECT, project, { project });

export const modelAt = (env: Env, { project, model }: ModelAddress): Remote<ModelServices> =>
  remote(env.MODEL, `${project}/${model}`, { project, model });

export const revisionAt = (env: Env, { project, model, revision }: RevisionAddress): Remote<RevisionServices> =>
  remote(env.REVISION, `${project}/${model}/${revision}`, { project, model, revision });
