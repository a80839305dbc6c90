import { inherits } from '../../../core/standard/classes.ts';
import type { Entity } from '../../ifc/entity.ts';
import { listed } from '../describe.ts';
import type { ClassificationFacet } from '../ids.ts';
import type { Model } from '../model.ts';
import { type FacetContext, type FacetTest, NOTHING, verdict } from './outcome.ts';

const OWNERS = [
  'IfcObjectDefinition',
  'IfcPropertyDefinition',
  'IfcMaterial',
  'IfcMaterialDefinition',
  'IfcProfileDef',
];
const LONGEST_CHAIN = 100;

interface Classified {
  system: string | null;
  /** Lists the reference's own code, then those above it, because what is EF_25_10_25 is also EF_25_10. */
  codes: string[];
}

function follow(reference: Entity, model: Model): Classified {
  const codes: string[] = [];
  let at: Entity | undefined = reference;
  for (let steps = 0; at?.is('IfcClassificationReference') && steps < LONGEST_CHAIN; steps++) {
    const code = at.text('Identification') ?? at.text('ItemReference');
    if (code) codes.push(code);
    at = model.entity(at.ref('ReferencedSource'));
  }
  return { system: at?.is('IfcClassification') ? at.text('Name') : null, codes };
}

/** Resources, such as materials, have relationships of their own. */
function referencesOf(entity: Entity, model: Model): number[] {
  if (entity.is('IfcRoot')) return model.linked(entity, 'classifications');
  return [
    ...model.referrers(entity, 'IfcExternalReferenceRelationship', 'RelatedResourceObjects'),
    ...model.referrers(entity, 'IfcMaterialClassificationRelationship', 'ClassifiedMaterial'),
  ].flatMap((relationship) => [
    ...relationship.refs('RelatingReference'),
    ...relationship.refs('MaterialClassifications'),
  ]);
}

const ownClassifications = (entity: Entity, model: Model): Classified[] =>
  model
    .entities(referencesOf(entity, model))
    .filter((reference) => reference.class.name.startsWith('IfcClassification'))
    .map((reference) => follow(reference, model));

/** An occurrence overrides its type system by system. */
function classificationsOf(entity: Entity, model: Model): Classified[] {
  const own = ownClassifications(entity, model);
  const type = model.typeOf(entity);
  const inherited = type ? ownClassifications(type, model) : [];
  return [...own, ...inherited.filter(({ system }) => !own.some((other) => other.system === system))];
}

export function classificationTest(facet: ClassificationFacet, { model, testOf }: FacetContext): FacetTest {
  const isSystem = testOf(facet.system);
  const isCode = facet.value && testOf(facet.value);
  const fits = ({ system, codes }: Classified): boolean =>
    system !== null && isSystem(system) && (!isCode || codes.some((code) => isCode(code)));
  return {
    admits: (ifcClass) => OWNERS.some((owner) => inherits(ifcClass, owner)),
    on(entity) {
      const all = classificationsOf(entity, model);
      if (!all.length) return NOTHING;
      return verdict(all.some(fits), () =>
        listed(all.map(({ system, codes: [code] }) => `${code ?? 'no code'} in ${system || 'no system'}`)),
      );
    },
  };
}
