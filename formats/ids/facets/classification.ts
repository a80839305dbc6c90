import { inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import type { CheckedModel } from '../checked-model.ts';
import { summarizeList } from '../describe.ts';
import type { ClassificationFacet } from '../ids.ts';
import { type FacetContext, type FacetTest, foundResult, NOT_FOUND } from './facet-test.ts';

const CLASSIFIABLE_CLASSES = [
  'IfcObjectDefinition',
  'IfcPropertyDefinition',
  'IfcMaterial',
  'IfcMaterialDefinition',
  'IfcProfileDef',
];
const MAX_CHAIN_LENGTH = 100;

interface ResolvedClassification {
  system: string | null;
  /** Lists the reference's own code, then those above it, because what is EF_25_10_25 is also EF_25_10. */
  codes: string[];
}

function resolveReference(reference: Entity, model: CheckedModel): ResolvedClassification {
  const codes: string[] = [];
  let current: Entity | undefined = reference;
  for (let steps = 0; current?.is('IfcClassificationReference') && steps < MAX_CHAIN_LENGTH; steps++) {
    const code = current.text('Identification') ?? current.text('ItemReference');
    if (code) codes.push(code);
    current = model.entity(current.ref('ReferencedSource'));
  }
  return { system: current?.is('IfcClassification') ? current.text('Name') : null, codes };
}

/** Resources, such as materials, have relationships of their own. */
function referencesOf(entity: Entity, model: CheckedModel): number[] {
  if (entity.is('IfcRoot')) return model.linked(entity, 'classifications');
  return [
    ...model.referrers(entity, 'IfcExternalReferenceRelationship', 'RelatedResourceObjects'),
    ...model.referrers(entity, 'IfcMaterialClassificationRelationship', 'ClassifiedMaterial'),
  ].flatMap((relationship) => [
    ...relationship.refs('RelatingReference'),
    ...relationship.refs('MaterialClassifications'),
  ]);
}

const ownClassifications = (entity: Entity, model: CheckedModel): ResolvedClassification[] =>
  model
    .entities(referencesOf(entity, model))
    .filter((reference) => reference.class.name.startsWith('IfcClassification'))
    .map((reference) => resolveReference(reference, model));

/** An occurrence overrides its type system by system. */
function classificationsOf(entity: Entity, model: CheckedModel): ResolvedClassification[] {
  const own = ownClassifications(entity, model);
  const type = model.typeOf(entity);
  const inherited = type ? ownClassifications(type, model) : [];
  return [...own, ...inherited.filter(({ system }) => !own.some((other) => other.system === system))];
}

export function classificationTest(facet: ClassificationFacet, { model, compileConstraint }: FacetContext): FacetTest {
  const isSystem = compileConstraint(facet.system);
  const isCode = facet.value && compileConstraint(facet.value);
  const fits = ({ system, codes }: ResolvedClassification): boolean =>
    system !== null && isSystem(system) && (!isCode || codes.some((code) => isCode(code)));
  return {
    canMatchClass: (ifcClass) => CLASSIFIABLE_CLASSES.some((name) => inherits(ifcClass, name)),
    evaluate(entity) {
      const all = classificationsOf(entity, model);
      if (!all.length) return NOT_FOUND;
      return foundResult(all.some(fits), () =>
        summarizeList(all.map(({ system, codes: [code] }) => `${code ?? 'no code'} in ${system || 'no system'}`)),
      );
    },
  };
}
