import type { Component, Viewpoint } from '@storeyboard/sdk';
import type { ModelIndex } from '../workspace/model-index.ts';
import type { MeshBody } from './meshing/messages.ts';
import type { Appearance, ModelScene } from './model-scene.ts';

interface AppearanceOptions {
  index: ModelIndex;
  selection: string[];
  /** If this is set, only the storey with this id is shown. */
  isolated: string | undefined;
  viewpoint: Viewpoint | undefined;
}

const SELECTION_COLOUR = '5b88f5';
/** What starts higher than this above an isolated storey's floor, as ceilings and roofs do, would hide its rooms. */
const HEADROOM_METRES = 2.1;

const idsOf = (components: Component[] = []): string[] => components.flatMap(({ id }) => id ?? []);

/** Returns a test for the bodies of these objects and their parts. A stair or a curtain wall has no body of its own. */
export function matchBodies(ids: string[], index: ModelIndex): (body: MeshBody) => boolean {
  const wanted = new Set(ids);
  return ({ id }) =>
    wanted.has(id) ||
    (wanted.size > 0 && index.ancestorsOf(id).some((ancestor) => !ancestor.node && wanted.has(ancestor.id)));
}

function matchStorey(storey: string, { bodies }: ModelScene, index: ModelIndex): (body: MeshBody) => boolean {
  const own = new Set(
    bodies.filter(
      ({ id }) => index.get(id)?.storey === storey || index.ancestorsOf(id).some((ancestor) => ancestor.id === storey),
    ),
  );
  // Elevation is relative to the building, so the floor is taken from what stands on it.
  const bottoms = [...own]
    .filter(({ id }) => /^Ifc(Space|Wall|Column|Door)/.test(index.get(id)?.class ?? ''))
    .map(({ min }) => min[2]);
  const floor = bottoms.sort((a, b) => a - b)[Math.floor(bottoms.length / 2)] ?? Infinity;
  const isOverhead = ({ id, min }: MeshBody): boolean => {
    const { class: name = '' } = index.get(id) ?? {};
    return /^Ifc(Slab|Roof|Covering|Beam|Member)/.test(name) && min[2] > floor + HEADROOM_METRES;
  };
  return (body) => own.has(body) && !isOverhead(body);
}

export function appearancesOf(
  modelScene: ModelScene,
  { index, selection, isolated, viewpoint }: AppearanceOptions,
): (body: MeshBody) => Appearance {
  const isSelected = matchBodies(selection, index);
  const isOnStorey = isolated ? matchStorey(isolated, modelScene, index) : (): boolean => true;
  const { visibility, coloring = [] } = viewpoint ?? {};
  const isException = matchBodies(idsOf(visibility?.exceptions), index);
  const colours = new Map(
    coloring.flatMap(({ color, components }) => idsOf(components).map((id) => [id, color.slice(-6)])),
  );
  return (body) => {
    if (isSelected(body)) return SELECTION_COLOUR;
    const isVisible =
      (visibility?.default ?? true) !== isException(body) && (!body.isSpace || visibility?.spaces === true);
    return isVisible && isOnStorey(body) && (colours.get(body.id) ?? true);
  };
}
