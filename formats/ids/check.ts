import type { IfcClass } from '../../core/standard/classes.ts';
import type { Entity } from '../ifc/entity.ts';
import type { IfcFile } from '../ifc/file.ts';
import { CheckedModel } from './checked-model.ts';
import { CompiledSpecification } from './compiled-specification.ts';
import { compileConstraint } from './constraint.ts';
import type { FacetContext } from './facets/facet-test.ts';
import { type EntityLocation, identityOf, locationOf, objectIdOf } from './identity.ts';
import type { Specification } from './ids.ts';
import { type CheckedEntity, tallyPass } from './issue-tally.ts';
import { describeNoMatches } from './no-matches.ts';
import { tooComplex } from './patterns/compile.ts';
import { PatternMatcher } from './patterns/matcher.ts';
import { type CheckProgress, type CheckSlice, recordFailures, type SpecificationTally } from './progress.ts';
import { IdsPropertyReader } from './properties.ts';

/** A slice does this many units of work, as `CheckCost` counts them, which takes about a second. */
const WORK_PER_SLICE = 1_000_000;
const MAX_WORK = 120 * WORK_PER_SLICE;

function checkEntity(
  entity: Entity,
  compiled: CompiledSpecification[],
  model: CheckedModel,
  progress: CheckProgress,
): void {
  let location: EntityLocation | undefined;
  let object: string | null | undefined;
  const checked: CheckedEntity = {
    object: () => (object ??= objectIdOf(entity, model)),
    location: () => (location ??= locationOf(entity, model)),
  };
  for (const specification of compiled) {
    if (!specification.appliesTo(entity)) continue;
    specification.tally.applicable++;
    const failures = specification
      .violationsBy(entity)
      .map((violation) => () => ({ ...identityOf(entity, model), ...checked.location(), ...violation() }));
    if (failures.length) recordFailures(progress.totals, specification.tally, failures, checked);
    else if (specification.tally.issues) tallyPass(specification.tally.issues, checked);
  }
}

/** Checks the next entities, for about a second. Call it again with what it returns, until that is `done`. */
export function checkSlice(
  file: IfcFile,
  { specifications, patterns, edits, progress }: CheckSlice,
  work = WORK_PER_SLICE,
): CheckProgress {
  const { totals, tallies } = progress;
  if (totals.work > MAX_WORK)
    throw tooComplex(
      'This IDS file asks too much of this model for one check. Split it, or narrow what it applies to.',
    );
  const model = new CheckedModel(file, edits, totals);
  const matcher = new PatternMatcher(patterns, totals);
  const context: FacetContext = {
    model,
    properties: new IdsPropertyReader(model),
    compileConstraint: (constraint) => compileConstraint(constraint, matcher),
  };
  const compiled = specifications.map(
    (specification, index) => new CompiledSpecification(specification, tallies[index] as SpecificationTally, context),
  );
  const candidatesFor = (ifcClass: IfcClass): CompiledSpecification[] =>
    compiled.filter((specification) => specification.canMatchClass(ifcClass));
  const byClass = new Map(file.records.classes().map((ifcClass) => [ifcClass, candidatesFor(ifcClass)]));

  const until = totals.work + work;
  totals.work += (byClass.size * compiled.length) / 10;
  for (const id of file.records.idsOf((ifcClass) => Boolean(byClass.get(ifcClass)?.length), progress.after)) {
    const entity = model.entity(id);
    if (entity) checkEntity(entity, byClass.get(entity.class) ?? [], model, progress);
    if (totals.work >= until) return { ...progress, after: id };
  }
  for (const [index, tally] of tallies.entries())
    if (!tally.applicable) tally.note = describeNoMatches(specifications[index] as Specification, file);
  return { ...progress, done: true };
}
