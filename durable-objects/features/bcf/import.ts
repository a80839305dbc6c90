import { formatCount, LIMITS } from '../../../core/limits.ts';
import { Problem, resultOrProblem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import { allows, type Principal } from '../../../core/roles.ts';
import type { BcfImportQuery, BcfTopicReport, BcfWarning } from '../../../core/schemas/bcf.ts';
import type { IssueRecord } from '../../../core/schemas/issues.ts';
import { HOUR } from '../../../core/time.ts';
import {
  objectSelections,
  pinCandidates,
  pinSelection,
  type ViewpointSelection,
} from '../../../formats/bcf/selections.ts';
import { ownOrigin, type TopicOutline } from '../../../formats/bcf/topic-outline.ts';
import { type BcfImportApi, type IncomingTopic, skippedTopicReport } from '../../contracts/bcf.ts';
import { fileKey } from '../../contracts/files.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { Room } from '../../sync/room.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import { DELETE_ISSUE_FILES_JOB } from '../issues/issue-store.ts';
import { DELETE_FILES_JOB } from '../issues/viewpoint-store.ts';
import type { TopicStates } from './states.ts';
import type { FoundInModels } from './topic-merge.ts';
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
const PARTLY_PINNED_WARNING: BcfWarning = {
  code: 'objects-not-found',
  detail: 'No model has what the topic selects, so it is pinned to its space or storey.',
};

function lacksSelected({ pin }: ResolvedPin, hints: PinHints): boolean {
  const wanted = hints.pin ? [hints.pin.object ?? []].flat() : hints.selected;
  return wanted.length > 0 && !wanted.some((id) => [pin.object, pin.space, pin.storey].includes(id));
}

interface Dependencies {
  jobs: Jobs;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  issues: IssueStore;
  states: TopicStates;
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

  async merge(topics: IncomingTopic[], query: BcfImportQuery, importer: Principal): Promise<BcfTopicReport[]> {
    const { room, pinner } = this.#deps;
    const { model, restore } = query;
    const isAccepted = ({ id }: IncomingTopic): boolean => this.#accepts(id, restore);
    const selected = new Map(topics.filter(isAccepted).map((topic) => [topic, this.#objectSelections(topic)]));
    const ids = [...selected.values()].flat().flatMap((selection) => selection.ids);
    const modelsById = await pinner.findModels([...new Set(ids)], model);
    return room.exclusive(async () => {
      const unpinned = topics.filter((topic) => isAccepted(topic) && !this.#storedIssue(topic.id)?.pin);
      const hints = new Map(unpinned.map((topic) => [topic, this.#pinHints(topic)]));
      const pins = await pinner.findPins([...hints.values()], model);
      return room.document.write(() =>
        topics.map((topic) => {
          const hinted = hints.get(topic);
          const pin = hinted && pins.get(hinted);
          const isUnplaced = hinted !== undefined && !pin && (hinted.pin !== null || hintedIds(hinted).length > 0);
          const found = { pin, isUnplaced, selections: selected.get(topic) ?? [], modelsById };
          const report = this.#mergeOne(topic, found, restore, importer);
          if (report.outcome !== 'added') return report;
          if (isUnplaced) report.warnings.unshift(NOT_PINNED_WARNING);
          if (hinted && pin && lacksSelected(pin, hinted)) report.warnings.unshift(PARTLY_PINNED_WARNING);
          return report;
        }),
      );
    });
  }

  #accepts(id: string, restore: boolean | undefined): boolean {
    return restore === true || !this.#deps.issues.wasDeleted(id);
  }

  #storedIssue(id: string): IssueRecord | undefined {
    return this.#deps.issues.find(id) ?? this.#deps.issues.findTrashed(id);
  }

  #pinHints(topic: IncomingTopic): PinHints {
    const { id, pin, origin, extras } = topic;
    const made = pinSelection(id, topic.selections);
    const selections = this.#deps.viewpointMerger.foreignSelections(topic).filter((one) => !made || one === made);
    // An export names its pin's node first. Any other entry tells where the topic once was.
    const files = origin || made ? extras.files.slice(0, 1) : extras.files;
    return { pin, selected: pinCandidates(id, selections), files };
  }

  #objectSelections(topic: IncomingTopic): ViewpointSelection[] {
    const { address, states, viewpointMerger } = this.#deps;
    const { id, origin, selections } = topic;
    const { exportedViewpoints = [] } = states.get(id);
    const isBackHome = ownOrigin(topic, address.project) !== undefined && this.#storedIssue(id) !== undefined;
    const isExport = origin !== undefined || pinSelection(id, selections) !== undefined;
    // Without its companion file, only the project that made an export knows which viewpoints another tool has added.
    const wasExported = (viewpoint: string): boolean =>
      origin?.viewpoints?.includes(viewpoint) ?? (isBackHome ? exportedViewpoints.includes(viewpoint) : isExport);
    return objectSelections(id, viewpointMerger.foreignSelections(topic), wasExported);
  }

  #mergeOne(
    topic: IncomingTopic,
    found: FoundInModels,
    restore: boolean | undefined,
    importer: Principal,
  ): BcfTopicReport {
    const { issues, topicMerger } = this.#deps;
    const existing = issues.find(topic.id);
    const skip = (reason: BcfWarning): BcfTopicReport =>
      skippedTopicReport(topic.id, topicTitle(topic, existing), [reason]);
    if (!this.#accepts(topic.id, restore)) return skip(DELETED_WARNING);
    // A new issue is refused before anything of it is written, so the batch can go on.
    const report = resultOrProblem(() => {
      if (!issues.findTrashed(topic.id) || !allows(importer.role, 'admin'))
        return topicMerger.merge(topic, found, importer);
      issues.restore(topic.id, importer.user);
      return { ...topicMerger.merge(topic, found, importer), outcome: 'added' as const };
    });
    return report instanceof Problem ? skip({ code: report.code, detail: report.message }) : report;
  }
}
