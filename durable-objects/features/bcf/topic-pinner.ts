import { batchesOf } from '../../../core/collections.ts';
import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { Principal } from '../../../core/roles.ts';
import type { NewPin } from '../../../core/schemas/issues.ts';
import { isSpace, isStorey } from '../../../core/structure.ts';
import { MAX_LOCATING_IDS } from '../../../formats/bcf/selections.ts';
import type { HeaderFile, TopicPin } from '../../../formats/bcf/topic.ts';
import { revisionAt } from '../../contracts/addresses.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { Room } from '../../sync/room.ts';
import type { IssuePins } from '../issues/issue-pins.ts';
import type { IssueStore } from '../issues/issue-store.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { PinViews } from './pin-views.ts';

const OBJECTS_PER_CALL = 200;

/** These parts of a topic tell where it belongs. */
export interface PinHints {
  /** A topic has a pin only if Storeyboard exported it. */
  pin: TopicPin | null;
  selected: string[];
  files: HeaderFile[];
}

type ClassById = Map<string, { class: string }>;

const headerNodeIds = ({ files }: PinHints): string[] =>
  files.flatMap((file) => file.spatialElement ?? []).slice(0, MAX_LOCATING_IDS);

/** Lists the GlobalIds to look for in the models. */
export const hintedIds = (hints: PinHints): string[] =>
  [hints.pin?.object, hints.pin?.space, hints.pin?.storey, ...hints.selected, ...headerNodeIds(hints)].flatMap(
    (id) => id ?? [],
  );

/**
 * Makes a pin from the parts of an exported pin that the model has. Failing that, it uses the first selected component
 * that the model has, and the nodes that the header names.
 */
function pinInModel(model: string, hints: PinHints, classes: ClassById): NewPin | undefined {
  const { pin } = hints;
  const firstInModel = (
    ids: (string | undefined)[],
    matches = (_: { class: string }): boolean => true,
  ): string | undefined => ids.find((id) => id && classes.has(id) && matches(classes.get(id) as { class: string }));
  if (pin) {
    const found = {
      object: firstInModel([pin.object]),
      space: firstInModel([pin.space], (node) => /Space$|SpatialElement$/.test(node.class)),
      storey: firstInModel([pin.storey], isStorey),
    };
    if (Object.values(found).some(Boolean)) return { model, ...found, position: pin.position };
  }
  const selected = [firstInModel(hints.selected)];
  const nodes = [...selected, ...headerNodeIds(hints)];
  const found = {
    object: firstInModel(selected, (object) => !isSpace(object) && !isStorey(object)),
    space: firstInModel(nodes, isSpace),
    storey: firstInModel(nodes, isStorey),
  };
  return Object.values(found).some(Boolean) ? { model, ...found } : undefined;
}

/** Scores how much a pin keeps of what the topic names. The object counts most, since models may share storeys. */
const specificity = (pin: NewPin): number => (pin.object ? 4 : 0) + (pin.space ? 2 : 0) + (pin.storey ? 1 : 0);

/** Scores how well a header names a model's file. Models may share a file name, but hardly the time of their upload. */
function headerMatch(files: HeaderFile[], modelFile: HeaderFile | undefined): number {
  const named = files.filter(({ filename }) => filename !== undefined && filename === modelFile?.filename);
  return named.some(({ date }) => date === modelFile?.date) ? 2 : Math.min(named.length, 1);
}

interface Dependencies {
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  models: ModelStore;
  issues: IssueStore;
  pins: IssuePins;
  pinViews: PinViews;
}

/** Works out where in the project's models a topic belongs, since BCF has no pins. */
export class TopicPinner {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /**
   * Returns the best pin for each topic that a model has a place for. Hold the room's lock from here until the pins are
   * stored.
   */
  async findPins<Hints extends PinHints>(topics: Hints[], preferredModel?: string): Promise<Map<Hints, ResolvedPin>> {
    const { models, pins, pinViews } = this.#deps;
    const modelIds = models.ids();
    const ids = [...new Set(topics.flatMap(hintedIds))];
    const best = new Map<Hints, { pin: NewPin; score: number }>();
    for (const model of modelIds) {
      const classes = await this.#classesIn(model, ids);
      const file = classes.size ? await pinViews.modelFile(model) : undefined;
      for (const topic of topics) {
        const isPreferred = model === (preferredModel ?? topic.pin?.model);
        // A pin with only a model or a position has no GlobalId by which another model could be recognised.
        const pinHasNoIds = topic.pin && !hintedIds({ ...topic, selected: [], files: [] }).length;
        const pin = pinHasNoIds
          ? isPreferred || modelIds.length === 1
            ? { model, position: topic.pin?.position }
            : undefined
          : pinInModel(model, topic, classes);
        if (!pin) continue;
        const score = specificity(pin) * 8 + (isPreferred ? 4 : 0) + headerMatch(topic.files, file);
        if (score > (best.get(topic)?.score ?? -1)) best.set(topic, { pin, score });
      }
    }
    const resolved = await pins.resolve([...best.values()].map(({ pin }) => pin));
    const found = new Map<Hints, ResolvedPin>();
    for (const [topic, { pin }] of best) {
      const result = resolved.get(pin);
      if (result && !(result instanceof Problem)) found.set(topic, result);
    }
    return found;
  }

  /** Lists for each id the models that have it, beginning with the preferred one. */
  async findModels(ids: string[], preferredModel?: string): Promise<Map<string, string[]>> {
    const found = new Map<string, string[]>();
    for (const model of new Set([preferredModel ?? [], this.#deps.models.ids()].flat()))
      for (const id of (await this.#classesIn(model, ids)).keys()) found.set(id, [...(found.get(id) ?? []), model]);
    return found;
  }

  /** Pins an issue that has no pin to what a client of the API has selected, or named in the header. */
  pinIfUnpinned(id: string, hints: Partial<Omit<PinHints, 'pin'>>, { user }: Principal): Promise<void> {
    const { room, issues } = this.#deps;
    return room.exclusive(async () => {
      if (issues.get(id).pin) return;
      const [found] = (await this.findPins([{ pin: null, selected: [], files: [], ...hints }])).values();
      if (found) issues.change(id, { pin: found.pin, place: found.place }, user);
    });
  }

  async #classesIn(model: string, ids: string[]): Promise<ClassById> {
    const { env, address, models } = this.#deps;
    const revision = models.find(model)?.revision;
    const classes: ClassById = new Map();
    if (!revision) return classes;
    const { objects } = revisionAt(env, { ...address, model, revision });
    for (const batch of batchesOf(ids, OBJECTS_PER_CALL))
      for (const object of (await objects.get(batch).catch(ignoreNotFound)) ?? [])
        classes.set(object.id, { class: object.class });
    return classes;
  }
}
