import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { ProjectServices } from '../../contracts/project.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueHistory } from '../issues/issue-history.ts';
import type { IssuePins } from '../issues/issue-pins.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import type { MemberStore } from '../members/member-store.ts';
import type { ModelStore } from '../models/model-store.ts';
import { BcfAttachments } from './attachments.ts';
import { CommentMerger } from './comment-merger.ts';
import { BcfComments } from './comments.ts';
import { BcfExport } from './export.ts';
import { IdempotentCreator } from './idempotent-creator.ts';
import { BcfImport } from './import.ts';
import { PinViews } from './pin-views.ts';
import { TopicStates } from './states.ts';
import { TopicMerger } from './topic-merger.ts';
import { TopicPinner } from './topic-pinner.ts';
import { BcfTopics } from './topics.ts';
import { ViewpointMerger } from './viewpoint-merger.ts';
import { BcfViewpoints } from './viewpoints.ts';
import { ProjectVocabulary } from './vocabulary.ts';

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
  models: ModelStore;
  members: MemberStore;
  history: IssueHistory;
  issues: IssueStore;
  comments: CommentStore;
  viewpoints: ViewpointStore;
  pins: IssuePins;
}

type BcfServices = Pick<ProjectServices, 'vocabulary' | Extract<keyof ProjectServices, `bcf${string}`>>;

export function openBcf(deps: Dependencies): BcfServices {
  const { db, jobs, env, address, idempotency, room, models, members, history, issues, comments, viewpoints, pins } =
    deps;

  // Files and the BCF API both build on these.
  const states = new TopicStates({ db, issues });
  const vocabulary = new ProjectVocabulary({ db, members, issues });
  const attachments = new BcfAttachments(db);
  const pinViews = new PinViews({ env, address, models });
  const pinner = new TopicPinner({ env, address, room, models, issues, pins, pinViews });

  // These import and export files.
  const viewpointMerger = new ViewpointMerger({ address, issues, viewpoints, states });
  const commentMerger = new CommentMerger({ members, comments, viewpoints });
  const topicMerger = new TopicMerger({
    address,
    members,
    history,
    issues,
    states,
    vocabulary,
    viewpointMerger,
    commentMerger,
  });
  const bcfImport = new BcfImport({ jobs, address, room, issues, states, pinner, topicMerger, viewpointMerger });
  const bcfExport = new BcfExport({ address, issues, comments, viewpoints, states, vocabulary, attachments, pinViews });

  // These serve the BCF API.
  const creator = new IdempotentCreator({ idempotency, room });
  const bcfTopics = new BcfTopics({
    room,
    models,
    history,
    issues,
    comments,
    viewpoints,
    states,
    vocabulary,
    attachments,
    pinViews,
    pinner,
    creator,
  });
  const bcfViewpoints = new BcfViewpoints({ env, address, issues, viewpoints, states, pinViews, pinner, creator });
  const bcfComments = new BcfComments({ issues, comments, bcfViewpoints, creator });

  return { vocabulary, bcfAttachments: attachments, bcfImport, bcfExport, bcfTopics, bcfComments, bcfViewpoints };
}
