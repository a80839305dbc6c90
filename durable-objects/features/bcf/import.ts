import { formatCount, LIMITS } from '../../../core/limits.ts';
import { Problem, resultOrProblem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { BcfImportQuery, BcfTopicReport } from '../../../core/schemas/bcf.ts';
import type { Topic } from '../../../formats/bcf/topic.ts';
import type { TopicOutline } from '../../../formats/bcf/topic-outline.ts';
import type { BcfImportApi, IncomingTopic } from '../../contracts/bcf.ts';
import { skippedTopicReport } from '../../contracts/bcf.ts';
import { fileKey } from '../../contracts/files.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { BcfContext } from './context.ts';
import { Merge } from './merge.ts';
import { newViewpoints } from './merge-members.ts';
import { type Clues, idsIn, place } from './placing.ts';

const LONGEST_IMPORT = 3_600_000;

/** The project's side of an import. The Worker reads the file and sends its topics a few at a time. */
export class BcfImport implements BcfImportApi {
  readonly #context: BcfContext;

  constructor(context: BcfContext) {
    this.#context = context;
  }

  /** A key in R2 for a large upload, which is deleted later even if the import never ends. */
  reserveSpool(): string {
    const key = fileKey('bcfUpload', { ...this.#context.address, id: crypto.randomUUID() });
    this.#context.jobs.add('delete-files', key, { payload: [key], at: Date.now() + LONGEST_IMPORT });
    return key;
  }

  releaseSpool(key: string): Promise<void> {
    return this.#context.jobs.finish('delete-files', key);
  }

  /** How many more issues the project can take. */
  spaceLeft(): number {
    return LIMITS.issues - (this.#context.db.value('SELECT count(json) FROM issues') as number);
  }

  requireSpaceFor(ids: string[], { restore }: BcfImportQuery): void {
    const added = new Set(ids.filter((id) => !this.#context.issues.find(id) && this.#takes(id, restore))).size;
    if (added > this.spaceLeft())
      throw new Problem(
        413,
        'too-many-issues',
        `A project holds at most ${formatCount(LIMITS.issues)} issues, and the file would add ${formatCount(added)} where ${formatCount(this.spaceLeft())} fit. Delete some, or import into another project.`,
      );
  }

  /** For each topic the viewpoints whose images are needed, or null if it will be skipped. */
  async wanted(topics: TopicOutline[], { restore }: BcfImportQuery): Promise<(string[] | null)[]> {
    const { issues, jobs } = this.#context;
    // The files of a deleted issue must be gone before its new ones arrive.
    if (restore) for (const { id } of topics) if (issues.wasDeleted(id)) await jobs.finish('delete-issue-files', id);
    return topics.map((topic) => (this.#takes(topic.id, restore) ? newViewpoints(this.#context, topic) : null));
  }

  merge(topics: IncomingTopic[], { model, restore }: BcfImportQuery, importer: Principal): Promise<BcfTopicReport[]> {
    const { room, issues } = this.#context;
    return room.exclusive(async () => {
      const clued = topics.map((topic) => ({ ...topic, files: topic.extras.files }));
      const unpinned = clued.filter(({ id }) => this.#takes(id, restore) && !issues.find(id)?.pin);
      const placed = await place(this.#context, unpinned, model);
      return room.document.write(() =>
        clued.map((topic) => this.#mergeOne(topic, placed.get(topic), restore, importer)),
      );
    });
  }

  #takes(id: string, restore: boolean | undefined): boolean {
    return restore === true || !this.#context.issues.wasDeleted(id);
  }

  #mergeOne(
    topic: Topic & Clues,
    placed: ResolvedPin | undefined,
    restore: boolean | undefined,
    importer: Principal,
  ): BcfTopicReport {
    const merge = new Merge(this.#context, topic, importer);
    const skip = (code: string, detail: string): BcfTopicReport =>
      skippedTopicReport(topic.id, merge.report.title, [{ code, detail }]);
    if (!this.#takes(topic.id, restore))
      return skip('deleted', 'Its issue was deleted here. To bring it back, import the file with restore=true.');
    if (!placed && !this.#context.issues.find(topic.id) && idsIn(topic).length)
      merge.warn('not-pinned', 'No model has what the topic selects. Upload the model and import again to pin it.');
    // Only the limit on issues refuses a topic here, and it does so before anything is written.
    const outcome = resultOrProblem(() => merge.run(placed));
    return outcome instanceof Problem ? skip(outcome.code, outcome.message) : outcome;
  }
}
