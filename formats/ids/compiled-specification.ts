import type { CheckFailure } from '../../core/schemas/checks.ts';
import type { IfcClass } from '../../core/standard/classes.ts';
import type { Entity } from '../ifc/entity.ts';
import { describeProhibition, describeRequirement, truncate } from './describe.ts';
import type { FacetContext, FacetTest } from './facets/facet-test.ts';
import { facetTest, satisfies } from './facets/index.ts';
import type { Specification } from './ids.ts';
import type { SpecificationTally } from './progress.ts';

/** Describes a requirement that an entity fails. It is a function because most failures are never listed. */
type Violation = () => Pick<CheckFailure, 'requirement' | 'found' | 'property' | 'instructions'>;

/** Holds one specification with its facets compiled, ready to test entities. */
export class CompiledSpecification {
  readonly tally: SpecificationTally;
  readonly #specification: Specification;
  readonly #context: FacetContext;
  readonly #conditions: FacetTest[];
  #requirements: FacetTest[] | undefined;

  constructor(specification: Specification, tally: SpecificationTally, context: FacetContext) {
    this.tally = tally;
    this.#specification = specification;
    this.#context = context;
    this.#conditions = specification.applicability.map((facet) => facetTest(facet, context));
  }

  canMatchClass(ifcClass: IfcClass): boolean {
    return this.#conditions.every((condition) => condition.canMatchClass(ifcClass));
  }

  appliesTo(entity: Entity): boolean {
    this.#context.model.cost.work += this.#conditions.length;
    return this.#conditions.every((condition) => condition.evaluate(entity).holds);
  }

  violationsBy(entity: Entity): Violation[] {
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
    this.#context.model.cost.work += 2 * requirements.length;
    return requirements.flatMap((requirement, index) => {
      const result = (tests[index] as FacetTest).evaluate(entity);
      if (satisfies(result, requirement.cardinality)) return [];
      const { instructions } = requirement;
      return () => {
        const found = result.found();
        return {
          requirement: describeRequirement(requirement),
          found: found && truncate(found, 300),
          ...(result.property && { property: result.property }),
          ...(instructions && { instructions: truncate(instructions, 500) }),
        };
      };
    });
  }
}
