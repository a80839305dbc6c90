import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { ModelStore } from '../models/model-store.ts';
import { MemberStore } from './member-store.ts';
import { TokenStore } from './token-store.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  models: ModelStore;
}

interface Members {
  members: MemberStore;
  tokens: TokenStore;
}

export function openMembers({ db, jobs, env, address, room, models }: Dependencies): Members {
  const members = new MemberStore(db);
  return { members, tokens: new TokenStore({ db, jobs, env, address, room, models, members }) };
}
