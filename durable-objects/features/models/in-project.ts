import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import type { Room } from '../../sync/room.ts';
import { ModelEventInbox } from './model-event-inbox.ts';
import { ModelStore } from './model-store.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  idempotency: IdempotencyStore;
  events: ProjectEvents;
}

interface Models {
  models: ModelStore;
  modelEvents: ModelEventInbox;
}

export function openModels({ db, jobs, env, address, room, idempotency, events }: Dependencies): Models {
  const models = new ModelStore({ db, jobs, env, address, room });
  return { models, modelEvents: new ModelEventInbox({ db, idempotency, events, models }) };
}
