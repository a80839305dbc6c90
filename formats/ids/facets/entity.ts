import { classesOf, classOf, type IfcClass, inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import type { CheckedModel } from '../checked-model.ts';
import type { EntityFacet } from '../ids.ts';
import { type FacetContext, type FacetTest, foundResult } from './facet-test.ts';

const USER_DEFINED_ATTRIBUTES = ['ObjectType', 'ElementType', 'ProcessType', 'ResourceType'];

/** A user-defined type matches both USERDEFINED and its own name. */
function ownTypes(entity: Entity | undefined): string[] {
  const predefined = entity?.enum('PredefinedType');
  if (!entity || !predefined) return [];
  const names = predefined === 'USERDEFINED' ? USER_DEFINED_ATTRIBUTES.flatMap((name) => entity.text(name) || []) : [];
  return [...names, predefined];
}

/** The type object decides the predefined type, unless it leaves it undefined. */
function predefinedTypesOf(entity: Entity, model: CheckedModel): string[] {
  const [fromType, own] = [ownTypes(model.typeOf(entity)), ownTypes(entity)];
  const leftOpen = fromType.every((name) => name === 'NOTDEFINED' || name === 'USERDEFINED');
  return leftOpen && own.length && (fromType[0] !== 'USERDEFINED' || own.length > 1) ? own : fromType;
}

/** IFC2X3 has no IfcAirTerminal, only an IfcFlowTerminal of an IfcAirTerminalType. IDS calls that by its IFC4 name. */
function ifc4NameOf(type: IfcClass | undefined): string | undefined {
  const name = type && inherits(type, 'IfcElementType') && type.name.replace(/Type$/, '').toUpperCase();
  return name && !classOf('IFC2X3', name) ? name : undefined;
}

let ifc4Names: string[] | undefined;

export function entityTest(facet: EntityFacet, { model, compileConstraint }: FacetContext): FacetTest {
  const isName = compileConstraint(facet.name);
  const isPredefined = facet.predefinedType && compileConstraint(facet.predefinedType);
  const isIfc2x3 = model.file.schema === 'IFC2X3';
  if (isIfc2x3) ifc4Names ??= [...classesOf('IFC2X3').values()].flatMap((type) => ifc4NameOf(type) ?? []);
  const usesIfc4Name = isIfc2x3 && ifc4Names?.some((name) => isName(name)) === true;

  function hasName(entity: Entity): boolean {
    if (isName(entity.class.name.toUpperCase())) return true;
    const name = usesIfc4Name && ifc4NameOf(model.typeOf(entity)?.class);
    return Boolean(name && isName(name));
  }

  return {
    canMatchClass: (ifcClass) =>
      isName(ifcClass.name.toUpperCase()) || (usesIfc4Name && inherits(ifcClass, 'IfcElement')),
    evaluate(entity) {
      const types = isPredefined ? predefinedTypesOf(entity, model) : [];
      const holds = hasName(entity) && (!isPredefined || types.some((type) => isPredefined(type)));
      return foundResult(
        holds,
        () => entity.class.name.toUpperCase() + (types[0] ? ` of predefined type ${types[0]}` : ''),
      );
    },
  };
}
