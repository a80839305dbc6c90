import { classesOf, classOf, type IfcClass, inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import type { EntityFacet } from '../ids.ts';
import type { Model } from '../model.ts';
import { type FacetContext, type FacetTest, verdict } from './outcome.ts';

const USER_DEFINED_NAMES = ['ObjectType', 'ElementType', 'ProcessType', 'ResourceType'];

/** A user-defined type matches both USERDEFINED and its own name. */
function ownTypes(entity: Entity | undefined): string[] {
  const predefined = entity?.enum('PredefinedType');
  if (!entity || !predefined) return [];
  const names = predefined === 'USERDEFINED' ? USER_DEFINED_NAMES.flatMap((name) => entity.text(name) || []) : [];
  return [...names, predefined];
}

/** The type object decides the predefined type, unless it leaves it undefined. */
function predefinedTypesOf(entity: Entity, model: Model): string[] {
  const [fromType, own] = [ownTypes(model.typeOf(entity)), ownTypes(entity)];
  const leftOpen = fromType.every((name) => name === 'NOTDEFINED' || name === 'USERDEFINED');
  return leftOpen && own.length && (fromType[0] !== 'USERDEFINED' || own.length > 1) ? own : fromType;
}

/** IFC2X3 has no IfcAirTerminal, only an IfcFlowTerminal of an IfcAirTerminalType. IDS calls that by its IFC4 name. */
function laterName(type: IfcClass | undefined): string | undefined {
  const name = type && inherits(type, 'IfcElementType') && type.name.replace(/Type$/, '').toUpperCase();
  return name && !classOf('IFC2X3', name) ? name : undefined;
}

let laterNames: string[] | undefined;

export function entityTest(facet: EntityFacet, { model, testOf }: FacetContext): FacetTest {
  const isName = testOf(facet.name);
  const isPredefined = facet.predefinedType && testOf(facet.predefinedType);
  const isOld = model.file.schema === 'IFC2X3';
  if (isOld) laterNames ??= [...classesOf('IFC2X3').values()].flatMap((type) => laterName(type) ?? []);
  const usesLaterName = isOld && laterNames?.some((name) => isName(name)) === true;

  function hasName(entity: Entity): boolean {
    if (isName(entity.class.name.toUpperCase())) return true;
    const name = usesLaterName && laterName(model.typeOf(entity)?.class);
    return Boolean(name && isName(name));
  }

  return {
    admits: (ifcClass) => isName(ifcClass.name.toUpperCase()) || (usesLaterName && inherits(ifcClass, 'IfcElement')),
    on(entity) {
      const types = isPredefined ? predefinedTypesOf(entity, model) : [];
      const holds = hasName(entity) && (!isPredefined || types.some((type) => isPredefined(type)));
      return verdict(
        holds,
        () => entity.class.name.toUpperCase() + (types[0] ? ` of predefined type ${types[0]}` : ''),
      );
    },
  };
}
