import { roleOf } from '../class-names.ts';
import type { Entity } from '../entity.ts';
import { containmentOf } from '../objects/containment.ts';
import { baseIdOf, hashText, rankedId } from '../objects/ids.ts';
import { typeRecordOf } from '../objects/object-type.ts';
import { Records } from '../records.ts';
import { type PhaseSteps, type ReadContext, rowsFor } from './context.ts';

const LABEL_CLASS = 3;
const OBJECTS_PER_STEP = 2048;
const OBJECTS_PER_RUN = 8 * OBJECTS_PER_STEP;

/** Lists the objects and type objects, with what is needed to filter them. */
export function* buildCatalog(context: ReadContext): PhaseSteps {
  const records = new Records(context.store, context.state);
  const roles = records.classes().map(roleOf);
  const rows = rowsFor('catalog');
  const cursor = records.cursor('labels');
  for (cursor.seek(context.state.position); cursor.key < Infinity; cursor.seek(cursor.key + 1)) {
    const record = cursor.key;
    // The index is only asked when an earlier record may have this one's number, since that reads all of it.
    const classCode = context.state.repeatsNumbers ? records.classCodeOf(record) : cursor.cell(LABEL_CLASS);
    const role = roles[classCode];
    if (!role) continue;
    const spatialParent = role === 'element' ? containmentOf(records, record).spatialParent : undefined;
    rows.add(record, classCode, (spatialParent ?? -1) + 1, (typeRecordOf(records, record) ?? -1) + 1);
    if (rows.count % OBJECTS_PER_STEP) continue;
    const full = rows.count === OBJECTS_PER_RUN;
    if (full) context.flush('catalog', rows);
    yield full && context.save(record + 1, record / records.lastId);
  }
  context.flush('catalog', rows);
}

/**
 * Gives ids of their own to objects that repeat a GlobalId. The first in the file keeps it, and objects go before
 * types.
 */
export function* rankDuplicates(context: ReadContext): PhaseSteps {
  const records = new Records(context.store, context.state);
  const [ranks, rankedIds] = [rowsFor('ranks'), rowsFor('rankedIds')];
  const sortKeyOf = (record: number): number =>
    records.offsetOf(record) + (records.roleOf(record) === 'type' ? 2 ** 40 : 0);
  const flush = (): void => {
    context.flush('ranks', ranks);
    context.flush('rankedIds', rankedIds);
  };
  const cursor = records.cursor('globalIds');
  let hashCount = 0;
  for (cursor.seek(0); cursor.key < Infinity; ) {
    const sameHash = cursor.all(cursor.key, 1);
    if (++hashCount % OBJECTS_PER_RUN === 0) yield false;
    if (sameHash.length === 1) continue;
    const seen = new Map<string, number>();
    // A record whose number repeats is listed each time, and may not be the object that it was listed as.
    const distinct = [...new Set(sameHash)].filter((record) => records.roleOf(record));
    for (const record of distinct.sort((a, b) => sortKeyOf(a) - sortKeyOf(b))) {
      const base = baseIdOf(records.entity(record) as Entity);
      const rank = (seen.get(base) ?? 0) + 1;
      seen.set(base, rank);
      if (rank === 1) continue;
      ranks.add(record, rank);
      rankedIds.add(hashText(rankedId(base, rank)), record);
      if (ranks.count % OBJECTS_PER_STEP === 0) yield false;
      if (ranks.count === OBJECTS_PER_RUN) flush();
    }
  }
  flush();
}
