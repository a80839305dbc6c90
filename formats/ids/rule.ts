import type { CheckFailure } from '../../core/schemas/checks.ts';
import type { IfcClass } from '../../core/standard/classes.ts';
import type { Entity } from '../ifc/entity.ts';
import { clipped, describeProhibition, describeRequirement } from './describe.ts';
import { facetTest, satisfies } from './facets/index.ts';
import type { FacetContext, FacetTest } from './facets/outcome.ts';
import type { Specification } from './ids.ts';
import type { Tally } from './progress.ts';

/** Describes a requirement that an entity fails. It is a function because most failures are never listed. */
type Breach = () => Pick<CheckFailure, 'requirement' | 'found' | 'property' | 'instructions'>;

/** Holds one specification with its facets compiled, ready to test entities. */
export class Rule {
  readonly tally: Tally;
  readonly #specification: Specification;
  readonly #context: FacetContext;
  readonly #conditions: FacetTest[];
  #requirements: FacetTest[] | undefined;

  constructor(specification: Specification, tally: Tally, context: FacetContext) {
    this.tally = tally;
    this.#specification = specification;
    this.#context = context;
    this.#conditions = specification.applicability.map((facet) => facetTest(facet, context));
  }

  admits(ifcClass: IfcClass): boolean {
    return this.#conditions.every((condition) => condition.admits(ifcClass));
  }

  appliesTo(entity: Entity): boolean {
    this.#context.model.spent.work += this.#conditions.length;
    return this.#conditions.every((condition) => condition.on(entity).holds);
  }

  breachesBy(entity: Entity): Breach[] {
    const { cardinality, applicability, requirements } = this.#specification;
    if (cardinality === 'prohibited')
      return [
        () => ({
          requirement: describeProhibition(applicability),
          found: entity.class.name.toUpperCase(),
        }),
      ];
    this.#requirements ??= requirements.map(({ facet }) => facetTest(facet, this.#context));
    const tests = this.#requirements;
    this.#context.model.spent.work += 2 * requirements.length;
    return requirements.flatMap((requirement, index) => {
      const outcome = (tests[index] as FacetTest).on(entity);
      if (satisfies(outcome, requirement.cardinality)) return [];
      const { instructions } = requirement;
      return () => {
        const found = outcome.found();
        return {
          requirement: describeRequirement(requirement),
          found: found && clipped(found, 300),
          ...(outcome.property && { property: outcome.property }),
          ...(instructions && { instructions: clipped(instructions, 500) }),
        };
      };
    });
  }
}
