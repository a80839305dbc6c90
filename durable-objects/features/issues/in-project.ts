import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import type { Room } from '../../sync/room.ts';
import type { ModelStore } from '../models/model-store.ts';
import { CommentStore } from './comment-store.ts';
import { Disputes } from './disputes.ts';
import { Expectations } from './expectations.ts';
import { IssueHistory } from './issue-history.ts';
import { IssuePins } from './issue-pins.ts';
import { IssueService } from './issue-service.ts';
import { IssueStore } from './issue-store.ts';
import { ViewpointStore } from './viewpoint-store.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  models: ModelStore;
}

interface Issues {
  history: IssueHistory;
  issues: IssueStore;
  comments: CommentStore;
  viewpoints: ViewpointStore;
  pins: IssuePins;
  issueService: IssueService;
}

export function openIssues({ db, jobs, env, address, room, events, models }: Dependencies): Issues {
  const history = new IssueHistory(db);
  const issues = new IssueStore({ db, jobs, env, address, room, events, history });
  const comments = new CommentStore({ db, room, events, history, issues });
  const viewpoints = new ViewpointStore({ db, jobs, env, address, room, issues });
  const pins = new IssuePins({ db, jobs, env, address, room, events, issues, models });
  const disputes = new Disputes({ room, history, issues });
  const issueService = new IssueService({ db, room, history, issues, comments, viewpoints, pins, disputes });
  const expectations = new Expectations({ db, jobs, env, address, room, events, issues, models });
  models.onRevision(async (model) => {
    const orphanedPins = await pins.followRevision(model);
    await expectations.checkRevision(model);
    return { orphanedPins };
  });
  return { history, issues, comments, viewpoints, pins, issueService };
}
