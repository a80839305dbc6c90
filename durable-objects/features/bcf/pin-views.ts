import { LRUCache } from 'lru-cache';
import { groupBy } from '../../../core/collections.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { ignoreNotFound } from '../../../core/problem.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Bounds } from '../../../core/schemas/plans.ts';
import type { PinnedTopic, PinScene } from '../../../formats/bcf/pin-viewpoint.ts';
import { type HeaderFile, nodeOfPin, type TopicPin } from '../../../formats/bcf/topic.ts';
import { modelAt, revisionAt } from '../../contracts/addresses.ts';
import { ignoreMissingGeometry } from '../../contracts/bcf-addresses.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { ModelStore } from '../models/model-store.ts';

/** A pin's camera shows this much on each side of its position. */
const VIEW_MARGIN_METRES = 2;

const targetsOf = ({ object, space, storey }: TopicPin): string[] => [object, space, storey].flatMap((id) => id ?? []);

const boundsAround = ([x, y, z]: Point): Bounds => ({
  min: [x - VIEW_MARGIN_METRES, y - VIEW_MARGIN_METRES, z - VIEW_MARGIN_METRES],
  max: [x + VIEW_MARGIN_METRES, y + VIEW_MARGIN_METRES, z + VIEW_MARGIN_METRES],
});

interface Dependencies {
  env: Env;
  address: ProjectAddress;
  models: ModelStore;
}

/** Shows a pin in BCF's own terms: a file in the header, and a camera. */
export class PinViews {
  readonly #deps: Dependencies;
  readonly #filesByRevision = new LRUCache<string, HeaderFile>({ max: 100 });

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Returns the header entry for a model's current revision, or undefined if it has none. */
  async modelFile(model: string): Promise<HeaderFile | undefined> {
    const { env, address, models } = this.#deps;
    const revision = models.find(model)?.revision;
    if (!revision) return undefined;
    if (!this.#filesByRevision.has(revision)) {
      const [file, projects] = await Promise.all([
        modelAt(env, { ...address, model })
          .revisions.get(revision)
          .catch(ignoreNotFound),
        revisionAt(env, { ...address, model, revision })
          .objects.outlines({ class: 'IfcProject', limit: 1 })
          .catch(ignoreNotFound),
      ]);
      const ifcProject = projects?.items[0]?.id;
      this.#filesByRevision.set(
        revision,
        withoutUndefined({ ifcProject, filename: file?.filename, date: file?.createdAt }),
      );
    }
    return this.#filesByRevision.get(revision);
  }

  /** Returns the header entry for a pin, unless the first of the topic's own files names the pin's node already. */
  async pinFile(pin: TopicPin | null | undefined, files: HeaderFile[]): Promise<HeaderFile | undefined> {
    if (!pin) return undefined;
    const spatialElement = nodeOfPin(pin);
    if (spatialElement && files[0]?.spatialElement === spatialElement) return undefined;
    const file = withoutUndefined({ ...(await this.modelFile(pin.model)), spatialElement });
    return Object.keys(file).length ? file : undefined;
  }

  /**
   * Returns the pins' scenes by issue id. A scene is around the pin's position, or else around the first of its object,
   * space and storey that has a shape.
   */
  async scenes(topics: PinnedTopic[]): Promise<Map<string, PinScene>> {
    const { env, address, models } = this.#deps;
    const scenes = new Map<string, PinScene>();
    const pinned = topics.flatMap((topic) => {
      const pin: TopicPin | undefined = topic.pin ?? topic.objects[0];
      return pin ? [{ id: topic.id, pin }] : [];
    });
    for (const [model, group] of groupBy(pinned, ({ pin }) => pin.model)) {
      const revision = models.find(model)?.revision ?? undefined;
      const ids = [...new Set(group.flatMap(({ pin }) => (pin.position ? [] : targetsOf(pin))))];
      const plans = revision && ids.length ? revisionAt(env, { ...address, model, revision }).plans : undefined;
      const bounds = (await plans?.boundsOf(ids).catch(ignoreMissingGeometry)) ?? [];
      for (const { id, pin } of group) {
        const targetBounds = targetsOf(pin).flatMap((target) => bounds[ids.indexOf(target)] ?? []);
        scenes.set(id, { pin, revision, bounds: pin.position ? boundsAround(pin.position) : targetBounds[0] });
      }
    }
    return scenes;
  }
}
