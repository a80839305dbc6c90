import { batchesOf } from '../../../core/collections.ts';
import { ignoreNotFound, Problem } from '../../../core/problem.ts';
import type { Principal } from '../../../core/roles.ts';
import type { NewPin } from '../../../core/schemas/issues.ts';
import { isSpace, isStorey } from '../../../core/structure.ts';
import type { HeaderFile, TopicPin } from '../../../formats/bcf/topic.ts';
import { MAX_LOCATING_IDS } from '../../../formats/bcf/topic-outline.ts';
import { revisionAt } from '../../contracts/addresses.ts';
import type { ResolvedPin } from '../../contracts/issues.ts';
import type { BcfContext } from './context.ts';

const OBJECTS_PER_CALL = 200;

/** What a topic tells about where it belongs. */
export interface Clues {
  pin: TopicPin | null;
  selected: string[];
  files: HeaderFile[];
}

type Classes = Map<string, { class: string }>;

const nodesIn = ({ files }: Clues): string[] =>
  files.flatMap((file) => file.spatialElement ?? []).slice(0, MAX_LOCATING_IDS);

export const idsIn = (clues: Clues): string[] =>
  [clues.pin?.object, clues.pin?.space, clues.pin?.storey, ...clues.selected, ...nodesIn(clues)].flatMap(
    (id) => id ?? [],
  );

/** The parts of an exported pin that the model has, else the first selected component and the header's nodes. */
function pinIn(model: string, clues: Clues, classes: Classes): NewPin | undefined {
  const { pin } = clues;
  const among = (ids: (string | undefined)[], fits = (_: { class: string }): boolean => true): string | undefined =>
    ids.find((id) => id && classes.has(id) && fits(classes.get(id) as { class: string }));
  if (pin) {
    const found = {
      object: among([pin.object]),
      space: among([pin.space], (node) => /Space$|SpatialElement$/.test(node.class)),
      storey: among([pin.storey], isStorey),
    };
    if (Object.values(found).some(Boolean)) return { model, ...found, position: pin.position };
  }
  const selected = [among(clues.selected)];
  const nodes = [...selected, ...nodesIn(clues)];
  const found = {
    object: among(selected, (object) => !isSpace(object) && !isStorey(object)),
    space: among(nodes, isSpace),
    storey: among(nodes, isStorey),
  };
  return Object.values(found).some(Boolean) ? { model, ...found } : undefined;
}

/** How much of what the topic names a pin keeps. Where models share their storeys, the object tells them apart. */
const worth = (pin: NewPin): number => (pin.object ? 4 : 0) + (pin.space ? 2 : 0) + (pin.storey ? 1 : 0);

async function classesIn({ env, address, models }: BcfContext, model: string, ids: string[]): Promise<Classes> {
  const revision = models.find(model)?.revision;
  const classes: Classes = new Map();
  if (revision)
    for (const batch of batchesOf(ids, OBJECTS_PER_CALL))
      for (const object of (await revisionAt(env, { ...address, model, revision })
        .objects.get(batch)
        .catch(ignoreNotFound)) ?? [])
        classes.set(object.id, { class: object.class });
  return classes;
}

/** A pin for each topic that a model has a place for. Hold the room's lock from here until they are stored. */
export async function place<Topic extends Clues>(
  context: BcfContext,
  topics: Topic[],
  preferred?: string,
): Promise<Map<Topic, ResolvedPin>> {
  const models = context.models.ids();
  const ids = [...new Set(topics.flatMap(idsIn))];
  const best = new Map<Topic, { pin: NewPin; score: number }>();
  for (const model of models) {
    const classes = await classesIn(context, model, ids);
    const filename = classes.size ? (await context.pinViews.modelFile(model))?.filename : undefined;
    for (const topic of topics) {
      const isNamed = model === (preferred ?? topic.pin?.model);
      // A pin with only a model or a position names nothing that another model could be known by.
      const isBare = topic.pin && !idsIn({ ...topic, selected: [], files: [] }).length;
      const pin = isBare
        ? isNamed || models.length === 1
          ? { model, position: topic.pin?.position }
          : undefined
        : pinIn(model, topic, classes);
      if (!pin) continue;
      const inHeader = filename !== undefined && topic.files.some((file) => file.filename === filename);
      const score = worth(pin) * 4 + (isNamed ? 2 : 0) + (inHeader ? 1 : 0);
      if (score > (best.get(topic)?.score ?? -1)) best.set(topic, { pin, score });
    }
  }
  const resolved = await context.pins.resolve([...best.values()].map(({ pin }) => pin));
  const placed = new Map<Topic, ResolvedPin>();
  for (const [topic, { pin }] of best) {
    const outcome = resolved.get(pin);
    if (outcome && !(outcome instanceof Problem)) placed.set(topic, outcome);
  }
  return placed;
}

/** Pins an issue that has no pin to what a client has since selected or named. */
export function pinBy(
  context: BcfContext,
  id: string,
  clues: { selected?: string[]; files?: HeaderFile[] },
  { user }: Principal,
): Promise<void> {
  return context.room.exclusive(async () => {
    if (context.issues.get(id).pin) return;
    const [placed] = (await place(context, [{ pin: null, selected: [], files: [], ...clues }])).values();
    if (placed) context.issues.change(id, { pin: placed.pin, place: placed.place }, user);
  });
}
