import { matchesFilter } from '../../../core/issues.ts';
import type { IssueFilter, IssueRecord } from '../../../core/schemas/issues.ts';
import type { Viewpoint } from '../../../core/schemas/viewpoints.ts';
import { type PinnedTopic, pinViewpoint } from '../../../formats/bcf/pin-viewpoint.ts';
import { needsPinViewpoint, withPinViewpoint } from '../../../formats/bcf/selections.ts';
import { attachmentIdsOf, type TopicPin, type TopicViewpoint } from '../../../formats/bcf/topic.ts';
import type { OutgoingTopic } from '../../../formats/bcf/write/markup.ts';
import type { BcfExportApi, ExportedTopic } from '../../contracts/bcf.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { CommentStore } from '../issues/comment-store.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import type { BcfAttachments } from './attachments.ts';
import { topicFieldsOf } from './fields.ts';
import { ifPast } from './future-dates.ts';
import type { PinViews } from './pin-views.ts';
import { latestTime, type TopicStates } from './states.ts';
import type { ProjectVocabulary } from './vocabulary.ts';

const TOPICS_PER_PAGE = 100;
const CHARACTERS_PER_PAGE = 2_000_000;

const topicPinOf = ({ model, storey, space, object, position }: TopicPin): TopicPin => ({
  model,
  storey,
  space,
  object,
  position,
});
const topicViewpointOf = ({ author: _author, createdAt: _createdAt, ...view }: Viewpoint): TopicViewpoint => view;
const lacksCamera = ({ viewpoints }: OutgoingTopic): boolean => viewpoints.some(({ camera }) => !camera);

interface Dependencies {
  address: ProjectAddress;
  issues: IssueStore;
  comments: CommentStore;
  viewpoints: ViewpointStore;
  states: TopicStates;
  vocabulary: ProjectVocabulary;
  attachments: BcfAttachments;
  pinViews: PinViews;
}

export class BcfExport implements BcfExportApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async page(filter: IssueFilter, afterNumber: number): Promise<ExportedTopic[]> {
    const { issues, states, pinViews } = this.#deps;
    const page: (OutgoingTopic & PinnedTopic)[] = [];
    let length = 0;
    for (const issue of issues.each(afterNumber).filter((candidate) => matchesFilter(candidate, filter))) {
      const topic = { ...this.#topicOf(issue), objects: issue.objects };
      length += JSON.stringify(topic).length;
      if (page.push(topic) === TOPICS_PER_PAGE || length > CHARACTERS_PER_PAGE) break;
    }

    const incomplete = new Set(page.filter((topic) => needsPinViewpoint(topic, topic.viewpoints)));
    const scenes = await pinViews.scenes(page.filter((topic) => incomplete.has(topic) || lacksCamera(topic)));
    const topics: ExportedTopic[] = [];
    for (const topic of page) {
      const { objects: _objects, ...outgoing } = topic;
      const { id, pin, viewpoints: saved, extras } = topic;
      const scene = scenes.get(id);
      const viewpoints = scene && incomplete.has(topic) ? withPinViewpoint(saved, pinViewpoint(topic, scene)) : saved;
      if (issues.find(id)) states.recordExportedViewpoints(id, viewpoints);
      topics.push({ ...outgoing, viewpoints, scene, pinFile: await pinViews.pinFile(pin, extras.files) });
    }
    return topics;
  }

  #topicOf(issue: IssueRecord): OutgoingTopic {
    const { states, comments, viewpoints, vocabulary, attachments, address } = this.#deps;
    const { id, number } = issue;
    const state = states.get(id);
    const { extras, extrasChangedAt, touchedAt, unplacedPin } = state;
    const exportedAt = states.recordExport(issue, state);
    const pin = issue.pin ?? unplacedPin;
    const updatedAt = latestTime(
      ifPast(issue.updatedAt, new Date().toISOString()) ?? touchedAt ?? exportedAt,
      extrasChangedAt,
    );
    return {
      id,
      number,
      fields: { ...topicFieldsOf(issue), status: vocabulary.statusSpelling(issue.status) },
      author: issue.author,
      createdAt: issue.createdAt,
      updatedAt,
      updatedBy: issue.updatedBy,
      expects: issue.expects,
      pin: pin ? topicPinOf(pin) : null,
      origin: { project: address.project, exportedAt, updatedAt },
      extras,
      attachments: attachments.find(attachmentIdsOf(extras)),
      comments: comments.ofIssue(id),
      viewpoints: issue.viewpointCount ? viewpoints.ofIssue(id).map(topicViewpointOf) : [],
    };
  }
}
