import type { CheckFailure } from '../../core/schemas/checks.ts';
import type { Entity } from '../ifc/entity.ts';
import type { LinkName } from '../ifc/links.ts';
import { clipped } from './describe.ts';
import type { Model } from './model.ts';

/**
 * These links lead up to a storey, and the first that an entity has is followed. An opening lies where its wall does.
 */
const UPWARDS: LinkName[] = ['container', 'whole', 'nestedIn', 'voids', 'adheresTo'];

export type Place = Pick<CheckFailure, 'storey' | 'space'>;

/** Finds the nearest space and storey at or above an entity. */
export function placeOf(entity: Entity, model: Model): Place {
  const { records, objects } = model.file;
  const place: Place = { storey: null, space: null };
  const path = new Set([entity.id]);
  for (const id of path) {
    model.spent.work += 3;
    const className = records.classOf(id)?.name;
    if (className === 'IfcBuildingStorey') return { ...place, storey: objects.idOf(id) ?? null };
    if (className === 'IfcSpace') place.space ??= objects.idOf(id) ?? null;
    const links = className === 'IfcSpace' ? ['whole' as const, ...UPWARDS] : UPWARDS;
    const above = links
      .values()
      .flatMap((link) => records.links(id, link))
      .next().value;
    if (above) path.add(above.to);
  }
  return place;
}

export function identityOf(entity: Entity, model: Model): Pick<CheckFailure, 'object' | 'record' | 'class' | 'name'> {
  const name = entity.text('Name');
  return {
    object: model.file.objects.idOf(entity.id) ?? (entity.text('GlobalId')?.slice(0, 1024) || null),
    record: entity.id,
    class: entity.class.name,
    name: name && clipped(name, 255),
  };
}
