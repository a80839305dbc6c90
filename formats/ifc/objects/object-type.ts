import type { Entity } from '../entity.ts';
import type { Records } from '../records.ts';

/** Finds the record of an object's type object. */
export const typeRecordOf = (records: Records, record: number): number | undefined =>
  records.linked(record, 'type').find((type) => records.roleOf(type) === 'type');

export const ownPredefinedType = (entity: Entity): string | null =>
  entity.enum('PredefinedType') ?? entity.enum('ShapeType') ?? entity.enum('InteriorOrExteriorSpace');

/**
 * Returns an object's predefined type, or else its type's. NOTDEFINED says nothing, so it too gives way to the type's.
 */
export function predefinedTypeOf(entity: Entity, type: Entity | undefined): string | null {
  const own = ownPredefinedType(entity);
  return own && own !== 'NOTDEFINED' ? own : ((type && ownPredefinedType(type)) ?? own);
}
