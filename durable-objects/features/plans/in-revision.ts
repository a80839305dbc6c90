import type { FindingWriter } from '../../contracts/findings.ts';
import type { PlansApi } from '../../contracts/plans.ts';
import type { SourceFile } from '../../contracts/reading.ts';
import type { RevisionAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import { DrawingJob } from './drawing-job.ts';
import { PlanService } from './plan-service.ts';
import { PlanStore } from './plan-store.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  storage: DurableObjectStorage;
  address: RevisionAddress;
  file: SourceFile;
  findings: FindingWriter;
}

export function openPlans({ db, jobs, env, storage, address, file, findings }: Dependencies): PlansApi {
  const store = new PlanStore(db);
  new DrawingJob({ db, jobs, env, storage, address, file, findings, store });
  return new PlanService({ address, file, store });
}
