import type { CheckFailure } from '../../core/schemas/checks.ts';
import type { Entity } from '../ifc/entity.ts';
import type { LinkName } from '../ifc/links.ts';
import type { CheckedModel } from './checked-model.ts';
import { truncate } from './describe.ts';

/** The first of these links that an entity has leads up to its storey. An opening lies where its wall does. */
const PARENT_LINKS: LinkName[] = ['container', 'whole', 'nestedIn', 'voids', 'adheresTo'];

export type EntityLocation = Pick<CheckFailure, 'storey' | 'space'>;

/** Finds the nearest space and storey at or above an entity. */
export function locationOf(entity: Entity, model: CheckedModel): EntityLocation {
  const { records, objects } = model.file;
  const location: EntityLocation = { storey: null, space: null };
  const path = new Set([entity.id]);
  for (const id of path) {
    model.cost.work += 3;
    const className = records.classOf(id)?.name;
    if (className === 'IfcBuildingStorey') return { ...location, storey: objects.idOf(id) ?? null };
    if (className === 'IfcSpace') location.space ??= objects.idOf(id) ?? null;
    const links = className === 'IfcSpace' ? ['whole' as const, ...PARENT_LINKS] : PARENT_LINKS;
    const above = links
      .values()
      .flatMap((link) => records.links(id, link))
      .next().value;
    if (above) path.add(above.to);
  }
  return location;
}

export const objectIdOf = (entity: Entity, model: CheckedModel): string | null =>
  model.file.objects.idOf(entity.id) ?? (entity.text('GlobalId')?.slice(0, 1024) || null);

export function identityOf(
  entity: Entity,
  model: CheckedModel,
): Pick<CheckFailure, 'object' | 'record' | 'class' | 'name'> {
  const name = entity.text('Name');
  return {
    object: objectIdOf(entity, model),
    record: entity.id,
    class: entity.class.name,
    name: name && truncate(name, 255),
  };
}
