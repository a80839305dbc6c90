import { idTaken, notFound } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { NewComment } from '../../../core/schemas/issues.ts';
import type { StoredImage, Viewpoint } from '../../../core/schemas/viewpoints.ts';
import { isPinViewpoint, type PinScene, pinViewpoint } from '../../../formats/bcf/pin-viewpoint.ts';
import { needsPinViewpoint, pinCandidates, selectionsOf, withPinViewpoint } from '../../../formats/bcf/selections.ts';
import type { TopicViewpoint } from '../../../formats/bcf/topic.ts';
import { PinSnapshots } from '../../../formats/bcf/write/pin-snapshots.ts';
import type { BcfViewpointsApi, IdempotentCreate } from '../../contracts/bcf.ts';
import { planReaderAt } from '../../contracts/bcf-addresses.ts';
import { fileKey } from '../../contracts/files.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import { fromR2 } from '../../platform/r2.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ViewpointStore } from '../issues/viewpoint-store.ts';
import type { IdempotentCreator } from './idempotent-creator.ts';
import type { PinViews } from './pin-views.ts';
import type { TopicStates } from './states.ts';
import type { TopicPinner } from './topic-pinner.ts';

interface Dependencies {
  env: Env;
  address: ProjectAddress;
  issues: IssueStore;
  viewpoints: ViewpointStore;
  states: TopicStates;
  pinViews: PinViews;
  pinner: TopicPinner;
  creator: IdempotentCreator;
}

export class BcfViewpoints implements BcfViewpointsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  async list(topic: string): Promise<Viewpoint[]> {
    const { issues, viewpoints, states, pinViews } = this.#deps;
    const issue = issues.get(topic);
    const saved = viewpoints.ofIssue(topic);
    const scene = needsPinViewpoint(issue, saved) ? (await pinViews.scenes([issue])).get(topic) : undefined;
    const all = scene
      ? withPinViewpoint(saved, { ...pinViewpoint(issue, scene), author: '', createdAt: issue.updatedAt })
      : saved;
    if (issues.find(topic)) states.recordExportedViewpoints(topic, all);
    return all;
  }

  async scene(topic: string): Promise<PinScene | undefined> {
    const { issues, pinViews } = this.#deps;
    return (await pinViews.scenes([issues.get(topic)])).get(topic);
  }

  async get(topic: string, id: string): Promise<Viewpoint> {
    const stored = this.#deps.viewpoints.find(topic, id);
    const viewpoint =
      stored ?? (isPinViewpoint(topic, id) ? await this.list(topic) : []).find((view) => view.id === id);
    if (!viewpoint) throw notFound('viewpoint', id);
    return viewpoint;
  }

  async add(topic: string, view: Omit<TopicViewpoint, 'id'>, creation: IdempotentCreate): Promise<Viewpoint> {
    const { viewpoints, pinner, creator } = this.#deps;
    const { user } = creation.principal;
    const id = creator.run(creation, () => {
      if (viewpoints.find(topic, creation.id)) throw idTaken('viewpoint', creation.id);
      viewpoints.add(topic, { ...view, id: creation.id, author: user.id, createdAt: new Date().toISOString() }, user);
    });
    const selected = pinCandidates(topic, selectionsOf(topic, [{ ...view, id }]));
    await pinner.pinIfUnpinned(topic, { selected }, creation.principal);
    return viewpoints.get(topic, id);
  }

  /** Stores the viewpoint that is made of the pin once a comment refers to it, since the pin may move later. */
  async storePinViewpoint(topic: string, { viewpoint }: NewComment, { user }: Principal): Promise<void> {
    const { issues, viewpoints, env, address } = this.#deps;
    if (!viewpoint || viewpoints.find(topic, viewpoint)) return;
    const scene = await this.scene(topic);
    const view = scene && pinViewpoint(issues.get(topic), scene);
    if (!scene || view?.id !== viewpoint) throw notFound('viewpoint', viewpoint);
    const picture = await new PinSnapshots(planReaderAt(env, address)).draw(scene);
    const snapshot: StoredImage = { id: crypto.randomUUID(), type: 'image/png', size: picture.length };
    await fromR2(env.FILES.put(fileKey('issueImage', { ...address, issue: topic, id: snapshot.id }), picture));
    viewpoints.add(topic, { ...view, snapshot, author: user.id, createdAt: new Date().toISOString() }, user);
  }
}
