import { idTaken, notFound } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { NewComment } from '../../../core/schemas/issues.ts';
import type { StoredImage, Viewpoint } from '../../../core/schemas/viewpoints.ts';
import type { PinScene } from '../../../formats/bcf/pin-viewpoint.ts';
import { isPinViewpoint, pinViewpoint } from '../../../formats/bcf/pin-viewpoint.ts';
import type { TopicViewpoint } from '../../../formats/bcf/topic.ts';
import { selectedComponentIds } from '../../../formats/bcf/topic-outline.ts';
import { PinSnapshots } from '../../../formats/bcf/write/pin-snapshots.ts';
import type { BcfViewpointsApi, IdempotentCreate } from '../../contracts/bcf.ts';
import { planReaderAt } from '../../contracts/bcf-addresses.ts';
import { fileKey } from '../../contracts/files.ts';
import { fromR2 } from '../../platform/r2.ts';
import type { BcfContext } from './context.ts';
import { createOnce } from './making.ts';
import { pinBy } from './placing.ts';

/** Serves an issue's viewpoints to the BCF API. */
export class BcfViewpoints implements BcfViewpointsApi {
  readonly #context: BcfContext;

  constructor(context: BcfContext) {
    this.#context = context;
  }

  /** A pinned issue without viewpoints shows one of its pin, as in an export. */
  async list(topic: string): Promise<Viewpoint[]> {
    const issue = this.#context.issues.get(topic);
    const scene = issue.viewpointCount ? undefined : await this.scene(topic);
    if (!scene) return this.#context.viewpoints.of(topic);
    return [{ ...pinViewpoint(topic, scene), author: '', createdAt: issue.updatedAt }];
  }

  async scene(topic: string): Promise<PinScene | undefined> {
    const { issues, pinViews } = this.#context;
    return (await pinViews.scenes([issues.get(topic)])).get(topic);
  }

  async get(topic: string, id: string): Promise<Viewpoint> {
    const stored = this.#context.viewpoints.find(topic, id);
    const viewpoint =
      stored ?? (isPinViewpoint(topic, id) ? await this.list(topic) : []).find((view) => view.id === id);
    if (!viewpoint) throw notFound('viewpoint', id);
    return viewpoint;
  }

  /** Its images are in R2 already. */
  async add(topic: string, view: Omit<TopicViewpoint, 'id'>, making: IdempotentCreate): Promise<Viewpoint> {
    const { viewpoints } = this.#context;
    const { user } = making.principal;
    const id = createOnce(this.#context, making, () => {
      if (viewpoints.find(topic, making.id)) throw idTaken('viewpoint', making.id);
      viewpoints.add(topic, { ...view, id: making.id, author: user.id, createdAt: new Date().toISOString() }, user);
    });
    await pinBy(this.#context, topic, { selected: selectedComponentIds([view]) }, making.principal);
    return viewpoints.get(topic, id);
  }

  /** A viewpoint of the pin is stored once a comment refers to it, since the pin may move. */
  async storePinViewpoint(topic: string, { viewpoint }: NewComment, { user }: Principal): Promise<void> {
    const { viewpoints, env, address } = this.#context;
    if (!viewpoint || viewpoints.find(topic, viewpoint)) return;
    const scene = await this.scene(topic);
    const view = scene && pinViewpoint(topic, scene);
    if (!scene || view?.id !== viewpoint) throw notFound('viewpoint', viewpoint);
    const picture = await new PinSnapshots(planReaderAt(env, address)).of(scene);
    const snapshot: StoredImage = { id: crypto.randomUUID(), type: 'image/png', size: picture.length };
    await fromR2(env.FILES.put(fileKey('issueImage', { ...address, issue: topic, id: snapshot.id }), picture));
    viewpoints.add(topic, { ...view, snapshot, author: user.id, createdAt: new Date().toISOString() }, user);
  }
}
