import { LRUCache } from 'lru-cache';
import { groupBy } from '../../../core/collections.ts';
import { fingerprint } from '../../../core/fingerprint.ts';
import { uuidFromHex } from '../../../core/ids.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import type { Point } from '../../../core/schemas/common.ts';
import type { Bounds } from '../../../core/schemas/plans.ts';
import type { Camera } from '../../../core/schemas/viewpoints.ts';
import { cameraAimedAt, OVERVIEW } from '../../../formats/bcf/cameras.ts';
import { type HeaderFile, nodeOfPin, type TopicPin, type TopicViewpoint } from '../../../formats/bcf/topic.ts';
import { modelAt, revisionAt } from '../../addresses.ts';
import { describe, log } from '../../platform/log.ts';
import type { ProjectContext } from '../context.ts';

/** Where a pin is in its model's current revision. */
export interface Scene {
  pin: TopicPin;
  revision?: string;
  around?: Bounds;
}

/** Metres around a pin's position that its camera shows. */
const SURROUNDINGS = 2;
/** Metres from an object's top, and from the middle of anything else, up to the section. */
const [CLEARANCE, HEADROOM] = [0.01, 0.5];

const hexOf = (...parts: unknown[]): string => fingerprint(['the viewpoint that is made of a pin', ...parts]).slice(1);

/** The start of the id tells whose pin it shows, and the end changes with the pin, as viewpoints never change. */
const viewpointIdOf = (issue: string, { model, storey, space, object, position }: TopicPin): string =>
  uuidFromHex(hexOf(issue).slice(0, 24) + hexOf(model, storey, space, object, position));

export const isPinViewpoint = (issue: string, id: string): boolean =>
  id.slice(0, 28) === uuidFromHex(hexOf(issue)).slice(0, 28);

export const cameraOn = ({ around }: Scene): Camera => (around ? cameraAimedAt(around) : OVERVIEW);

/** Takes away the floors and the roof that lie between the camera and the pin. */
function sectionOver({ object, position }: TopicPin, { min, max }: Bounds): { location: Point; direction: Point } {
  const z = object && !position ? max[2] + CLEARANCE : (min[2] + max[2]) / 2 + HEADROOM;
  return { location: [min[0], min[1], z], direction: [0, 0, 1] };
}

/** Its snapshot has the viewpoint's own id, and is not stored but drawn when it is asked for. */
export function pinViewpoint(issue: string, scene: Scene): TopicViewpoint {
  const { pin } = scene;
  const id = viewpointIdOf(issue, pin);
  const selected = pin.object ?? pin.space;
  const showsSpace = selected !== undefined && selected === pin.space;
  return withoutUndefined({
    id,
    camera: cameraOn(scene),
    snapshot: { id, type: 'image/png' as const, size: 0 },
    clippingPlanes: scene.around && [sectionOver(pin, scene.around)],
    selection: selected ? [{ id: selected }] : undefined,
    // Viewers hide spaces unless they are told otherwise.
    visibility: { default: true, exceptions: [], spaces: showsSpace, spaceBoundaries: false, openings: false },
  });
}

const targetsOf = ({ object, space, storey }: TopicPin): string[] => [object, space, storey].flatMap((id) => id ?? []);

const surroundingsOf = ([x, y, z]: Point): Bounds => ({
  min: [x - SURROUNDINGS, y - SURROUNDINGS, z - SURROUNDINGS],
  max: [x + SURROUNDINGS, y + SURROUNDINGS, z + SURROUNDINGS],
});

/** For `.catch`: an export goes on without geometry that is pending, has failed or is gone. */
export function unlessUndrawn(error: unknown): undefined {
  if (!(error instanceof Problem)) log('warn', 'bcf.geometry-failed', { error: describe(error) });
  return undefined;
}

/** Shows a pin in BCF's own terms: a file in the header, and a camera. */
export class PinViews {
  readonly #context: ProjectContext;
  readonly #files = new LRUCache<string, HeaderFile>({ max: 100 });

  constructor(context: ProjectContext) {
    this.#context = context;
  }

  /** The current file of a model. */
  async modelFile(model: string): Promise<HeaderFile | undefined> {
    const { env, address, models } = this.#context;
    const revision = models.find(model)?.revision;
    if (!revision) return undefined;
    if (!this.#files.has(revision)) {
      const [file, projects] = await Promise.all([
        modelAt(env, { ...address, model })
          .revisions.get(revision)
          .catch(ignoreNotFound),
        revisionAt(env, { ...address, model, revision })
          .objects.outlines({ class: 'IfcProject', limit: 1 })
          .catch(ignoreNotFound),
      ]);
      const ifcProject = projects?.items[0]?.id;
      this.#files.set(revision, withoutUndefined({ ifcProject, filename: file?.filename, date: file?.createdAt }));
    }
    return this.#files.get(revision);
  }

  /** Nothing where one of the topic's own files names the pin's node already. */
  async pinFile(pin: TopicPin | null | undefined, files: HeaderFile[]): Promise<HeaderFile | undefined> {
    if (!pin) return undefined;
    const spatialElement = nodeOfPin(pin);
    if (spatialElement && files.some((file) => file.spatialElement === spatialElement)) return undefined;
    const file = withoutUndefined({ ...(await this.modelFile(pin.model)), spatialElement });
    return Object.keys(file).length ? file : undefined;
  }

  /** By issue id: around the pin's position, else the first of its object, space and storey that has a shape. */
  async scenes(topics: { id: string; pin: TopicPin | null }[]): Promise<Map<string, Scene>> {
    const { env, address, models } = this.#context;
    const scenes = new Map<string, Scene>();
    const pinned = topics.flatMap(({ id, pin }) => (pin ? [{ id, pin }] : []));
    for (const [model, group] of groupBy(pinned, ({ pin }) => pin.model)) {
      const revision = models.find(model)?.revision ?? undefined;
      const ids = [...new Set(group.flatMap(({ pin }) => (pin.position ? [] : targetsOf(pin))))];
      const plans = revision && ids.length ? revisionAt(env, { ...address, model, revision }).plans : undefined;
      const bounds = (await plans?.boundsOf(ids).catch(unlessUndrawn)) ?? [];
      for (const { id, pin } of group) {
        const shaped = targetsOf(pin).flatMap((target) => bounds[ids.indexOf(target)] ?? []);
        scenes.set(id, { pin, revision, around: pin.position ? surroundingsOf(pin.position) : shaped[0] });
      }
    }
    return scenes;
  }
}
