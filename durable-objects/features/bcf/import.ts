import { formatCount, LIMITS } from '../../../core/limits.ts';
import { Problem, resultOrProblem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import { allows, type Principal } from '../../../core/roles.ts';
import type { BcfImportQuery, BcfTopicReport, BcfWarning } from '../../../core/schemas/bcf.ts';
import { HOUR } from '../../../core/time.ts';
import type { Topic } from '../../../formats/bcf/topic.ts';
import type { TopicOutline } from '../../../formats/bcf/topic-outline.ts';
import { type BcfImportApi, type IncomingTopic, skippedTopicReport } from '../../contracts/bcf.ts';
import { fileKey } from '../../contracts/files.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import { DELETE_ISSUE_FILES_JOB } from '../issues/issue-store.ts';
import { DELETE_FILES_JOB } from '../issues/viewpoint-store.ts';
import { type TopicMerger, topicTitle } from './topic-merger.ts';
import { hintedIds, type PinHints, type TopicPinner } from './topic-pinner.ts';
import type { ViewpointMerger } from './viewpoint-merger.ts';

/** An upload is deleted after this long, even if its import has not ended. */
const UPLOAD_LIFETIME_MS = HOUR;

const DELETED_WARNING: BcfWarning = {
  code: 'deleted',
  detail: 'Its issue was deleted here. To bring it back, import the file with restore=true.',
};
const NOT_PINNED_WARNING: BcfWarning = {
  code: 'not-pinned',
  detail: 'No model has what the topic selects. Upload the model and import again to pin it.',
};

interface Dependencies {
  jobs: Jobs;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  issues: IssueStore;
  pinner: TopicPinner;
  topicMerger: TopicMerger;
  viewpointMerger: ViewpointMerger;
}

export class BcfImport implements BcfImportApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  reserveUpload(): string {
    const { jobs, address } = this.#deps;
    const key = fileKey('bcfUpload', { ...address, id: crypto.randomUUID() });
    jobs.add(DELETE_FILES_JOB, key, { payload: [key], at: Date.now() + UPLOAD_LIFETIME_MS });
    return key;
  }

  deleteUpload(key: string): Promise<void> {
    return this.#deps.jobs.runNow(DELETE_FILES_JOB, key);
  }

  spaceLeft(): number {
    return LIMITS.issues - this.#deps.issues.count();
  }

  requireSpaceFor(ids: string[], { restore }: BcfImportQuery): void {
    const added = new Set(ids.filter((id) => !this.#deps.issues.find(id) && this.#accepts(id, restore))).size;
    if (added > this.spaceLeft())
      throw new Problem(
        413,
        'too-many-issues',
        `A project holds at most ${formatCount(LIMITS.issues)} issues, and the file would add ${formatCount(added)} where ${formatCount(this.spaceLeft())} fit. Delete some, or import into another project.`,
      );
  }

  async neededViewpoints(topics: TopicOutline[], { restore }: BcfImportQuery): Promise<(string[] | null)[]> {
    const { issues, jobs, viewpointMerger } = this.#deps;
    // The files of a deleted issue must be gone before its new ones arrive.
    if (restore) for (const { id } of topics) if (issues.wasDeleted(id)) await jobs.runNow(DELETE_ISSUE_FILES_JOB, id);
    return topics.map((topic) => (this.#accepts(topic.id, restore) ? viewpointMerger.missingIds(topic) : null));
  }

  merge(topics: IncomingTopic[], { model, restore }: BcfImportQuery, importer: Principal): Promise<BcfTopicReport[]> {
    const { room, issues, pinner } = this.#deps;
    return room.exclusive(async () => {
      const withHints = topics.map((topic) => ({ ...topic, files: topic.extras.files }));
      const unpinned = withHints.filter(({ id }) => this.#accepts(id, restore) && !issues.find(id)?.pin);
      const pins = await pinner.findPins(unpinned, model);
      return room.document.write(() =>
        withHints.map((topic) => this.#mergeOne(topic, pins.get(topic), restore, importer)),
      );
    });
  }

  #accepts(id: string, restore: boolean | undefined): boolean {
    return restore === true || !this.#deps.issues.wasDeleted(id);
  }

  #mergeOne(
    topic: Topic & PinHints,
    pin: ResolvedPin | undefined,
    restore: boolean | undefined,
    importer: Principal,
  ): BcfTopicReport {
    const { issues, topicMerger } = this.#deps;
    const existing = issues.find(topic.id);
    const skip = (reason: BcfWarning): BcfTopicReport =>
      skippedTopicReport(topic.id, topicTitle(topic, existing), [reason]);
    if (!this.#accepts(topic.id, restore)) return skip(DELETED_WARNING);
    // The limit on issues refuses a topic before anything of it is written, so the batch can go on.
    const report = resultOrProblem(() => {
      if (!issues.findTrashed(topic.id) || !allows(importer.role, 'admin'))
        return topicMerger.merge(topic, pin, importer);
      issues.restore(topic.id, importer.user);
      return {
        ...topicMerger.merge(topic, issues.get(topic.id).pin ? undefined : pin, importer),
        outcome: 'added' as const,
      };
    });
    if (report instanceof Problem) return skip({ code: report.code, detail: report.message });
    if (!pin && !existing && hintedIds(topic).length) report.warnings.unshift(NOT_PINNED_WARNING);
    return report;
  }
}
