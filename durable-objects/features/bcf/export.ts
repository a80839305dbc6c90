import { matchesFilter } from '../../../core/issues.ts';
import type { IssueFilter, IssueRecord } from '../../../core/schemas/issues.ts';
import type { Viewpoint } from '../../../core/schemas/viewpoints.ts';
import { pinViewpoint } from '../../../formats/bcf/pin-viewpoint.ts';
import { attachmentIdsOf, type TopicPin, type TopicViewpoint } from '../../../formats/bcf/topic.ts';
import type { OutgoingTopic } from '../../../formats/bcf/write/markup.ts';
import type { BcfExportApi, ExportedTopic } from '../../contracts/bcf.ts';
import type { BcfContext } from './context.ts';
import { latest } from './states.ts';

const TOPICS_PER_PAGE = 100;
const CHARACTERS_PER_PAGE = 2_000_000;

const barePin = ({ model, storey, space, object, position }: TopicPin): TopicPin => ({
  model,
  storey,
  space,
  object,
  position,
});
const bareViewpoint = ({ author: _author, createdAt: _createdAt, ...view }: Viewpoint): TopicViewpoint => view;
const lacksCamera = ({ viewpoints }: OutgoingTopic): boolean =>
  !viewpoints.length || viewpoints.some(({ camera }) => !camera);

/** The project's side of an export. The Worker asks for the topics a few at a time, and writes the file. */
export class BcfExport implements BcfExportApi {
  readonly #context: BcfContext;

  constructor(context: BcfContext) {
    this.#context = context;
  }

  /** The next topics whose numbers are above `after`; none at the end. */
  async page(filter: IssueFilter, after: number): Promise<ExportedTopic[]> {
    const { issues, states, pinViews } = this.#context;
    const exportedAt = new Date().toISOString();
    const page: OutgoingTopic[] = [];
    let size = 0;
    for (const issue of issues.after(after).filter((candidate) => matchesFilter(candidate, filter))) {
      const topic = this.#topicOf(issue, exportedAt);
      size += JSON.stringify(topic).length;
      if (page.push(topic) === TOPICS_PER_PAGE || size > CHARACTERS_PER_PAGE) break;
    }
    if (page.length) states.noteExport(exportedAt);

    const scenes = await pinViews.scenes(page.filter(lacksCamera));
    const topics: ExportedTopic[] = [];
    for (const topic of page) {
      const { id, pin, viewpoints, extras } = topic;
      const scene = scenes.get(id);
      if (scene && !viewpoints.length) viewpoints.push(pinViewpoint(id, scene));
      topics.push({ ...topic, scene, pinFile: await pinViews.pinFile(pin, extras.files) });
    }
    return topics;
  }

  #topicOf(issue: IssueRecord, exportedAt: string): OutgoingTopic {
    const { states, comments, viewpoints, vocabulary, attachments, address } = this.#context;
    const { id, number, title, description, status, type, priority, assignee, due, labels } = issue;
    const { extras, extrasChangedAt, unplacedPin } = states.get(id);
    const pin = issue.pin ?? unplacedPin;
    const updatedAt = latest(issue.updatedAt, extrasChangedAt);
    return {
      id,
      number,
      fields: { title, description, status: vocabulary.spelled(status), type, priority, assignee, due, labels },
      author: issue.author,
      createdAt: issue.createdAt,
      updatedAt,
      updatedBy: issue.updatedBy,
      expects: issue.expects,
      pin: pin ? barePin(pin) : null,
      origin: { project: address.project, exportedAt, updatedAt },
      extras,
      attachments: attachments.find(attachmentIdsOf(extras)),
      comments: comments.of(id),
      viewpoints: issue.viewpointCount ? viewpoints.of(id).map(bareViewpoint) : [],
    };
  }
}
