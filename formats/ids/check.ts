import type { Entity } from '../ifc/entity.ts';
import type { IfcFile } from '../ifc/file.ts';
import { testOf } from './constraint.ts';
import { Matching } from './effort.ts';
import type { FacetContext } from './facets/outcome.ts';
import { identityOf, type Place, placeOf } from './identity.ts';
import type { Specification } from './ids.ts';
import { Model } from './model.ts';
import { noteOnNothing } from './notes.ts';
import { tooComplex } from './patterns/compile.ts';
import { type Progress, record, type Slice, type Tally } from './progress.ts';
import { Properties } from './properties.ts';
import { Rule } from './rule.ts';

/** A slice does this many units of work, as `CheckCost` counts them, which takes about a second. */
const SLICE_WORK = 1_000_000;
const MOST_WORK = 120 * SLICE_WORK;

function checkEntity(entity: Entity, rules: Rule[], model: Model, progress: Progress): void {
  let known: Place | undefined;
  const place = (): Place => (known ??= placeOf(entity, model));
  for (const rule of rules) {
    if (!rule.appliesTo(entity)) continue;
    rule.tally.applicable++;
    const failures = rule
      .breachesBy(entity)
      .map((breach) => () => ({ ...identityOf(entity, model), ...place(), ...breach() }));
    if (failures.length) record(progress.totals, rule.tally, failures, place);
  }
}

/** Checks the next entities, for about a second. Call it again with what it returns, until that is `done`. */
export function checkSlice(
  file: IfcFile,
  { specifications, patterns, edits, progress }: Slice,
  work = SLICE_WORK,
): Progress {
  const { totals: spent, tallies } = progress;
  if (spent.work > MOST_WORK)
    throw tooComplex(
      'This IDS file asks too much of this model for one check. Split it, or narrow what it applies to.',
    );
  const model = new Model(file, edits, spent);
  const matching = new Matching(patterns, spent);
  const context: FacetContext = { model, properties: new Properties(model), testOf: (one) => testOf(one, matching) };
  const rules = specifications.map((one, index) => new Rule(one, tallies[index] as Tally, context));
  const byClass = new Map(file.records.classes().map((one) => [one, rules.filter((rule) => rule.admits(one))]));

  const until = spent.work + work;
  spent.work += (byClass.size * rules.length) / 10;
  for (const id of file.records.idsOf((ifcClass) => Boolean(byClass.get(ifcClass)?.length), progress.after)) {
    const entity = model.entity(id);
    if (entity) checkEntity(entity, byClass.get(entity.class) ?? [], model, progress);
    if (spent.work >= until) return { ...progress, after: id };
  }
  for (const [index, tally] of tallies.entries())
    if (!tally.applicable) tally.note = noteOnNothing(specifications[index] as Specification, file);
  return { ...progress, done: true };
}
