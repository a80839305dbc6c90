import type { ProjectArchiveApi } from './archive.ts';
import type {
  BcfAttachmentsApi,
  BcfCommentsApi,
  BcfExportApi,
  BcfImportApi,
  BcfTopicsApi,
  BcfViewpointsApi,
  VocabularyApi,
} from './bcf.ts';
import type { ProjectChecksApi } from './checks.ts';
import type { IssuePinsApi, IssuesApi, ViewpointsApi } from './issues.ts';
import type { MembersApi, TokensApi } from './members.ts';
import type { ModelEventsApi, ModelsApi } from './models.ts';
import type { OAuthApi } from './oauth.ts';
import type { ProjectDetailsApi } from './projects.ts';
import type { TrackersApi } from './trackers.ts';
import type { TrashApi } from './trash.ts';
import type { WebhooksApi } from './webhooks.ts';

/** Others can call these on a project's object, through `projectAt`. */
export interface ProjectServices {
  details: ProjectDetailsApi;
  tokens: TokensApi;
  members: MembersApi;
  models: ModelsApi;
  modelEvents: ModelEventsApi;
  issues: IssuesApi;
  viewpoints: ViewpointsApi;
  pins: IssuePinsApi;
  webhooks: WebhooksApi;
  trackers: TrackersApi;
  vocabulary: VocabularyApi;
  bcfAttachments: BcfAttachmentsApi;
  bcfImport: BcfImportApi;
  bcfExport: BcfExportApi;
  bcfTopics: BcfTopicsApi;
  bcfComments: BcfCommentsApi;
  bcfViewpoints: BcfViewpointsApi;
  oauth: OAuthApi;
  checks: ProjectChecksApi;
  archive: ProjectArchiveApi;
  trash: TrashApi;
}
