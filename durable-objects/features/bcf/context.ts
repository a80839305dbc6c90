import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Once } from '../../platform/once.ts';
import type { Room } from '../../sync/room.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueHistory } from '../issues/issue-history.ts';
import type { IssuePins } from '../issues/issue-pins.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import type { MemberStore } from '../members/member-store.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { Attachments } from './attachments.ts';
import type { PinViews } from './pin-views.ts';
import type { TopicStates } from './states.ts';
import type { ProjectVocabulary } from './vocabulary.ts';

export interface BcfDependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  once: Once;
  room: Room<ProjectMaps>;
  models: ModelStore;
  members: MemberStore;
  history: IssueHistory;
  issues: IssueStore;
  comments: CommentStore;
  viewpoints: ViewpointStore;
  pins: IssuePins;
}

/** What files and the BCF API both build on. */
export interface BcfContext extends BcfDependencies {
  states: TopicStates;
  vocabulary: ProjectVocabulary;
  attachments: Attachments;
  pinViews: PinViews;
}
