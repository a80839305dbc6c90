import { roleOf } from '../class-names.ts';
import type { Entity } from '../entity.ts';
import { baseIdOf, hashOf, rankedId } from '../objects/ids.ts';
import { placeOf } from '../objects/place.ts';
import { typeOf } from '../objects/predefined-type.ts';
import { Records } from '../records.ts';
import { type Reading, rowsFor, type Steps } from './reading.ts';

const LABEL_CLASS = 3;
const OBJECTS_AT_ONCE = 2048;
const OBJECTS_IN_A_RUN = 8 * OBJECTS_AT_ONCE;

/** Lists the objects and type objects, with what is needed to filter them. */
export function* buildCatalog(reading: Reading): Steps {
  const records = new Records(reading.store, reading.state);
  const roles = records.classes().map(roleOf);
  const rows = rowsFor('catalog');
  const cursor = records.cursor('labels');
  for (cursor.seek(reading.state.position); cursor.key < Infinity; cursor.seek(cursor.key + 1)) {
    const record = cursor.key;
    // The index is only asked when an earlier record may have this one's number, since that reads all of it.
    const classCode = reading.state.repeatsNumbers ? records.classCodeOf(record) : cursor.cell(LABEL_CLASS);
    const role = roles[classCode];
    if (!role) continue;
    const home = role === 'element' ? placeOf(records, record).home : undefined;
    rows.add(record, classCode, (home ?? -1) + 1, (typeOf(records, record) ?? -1) + 1);
    if (rows.count % OBJECTS_AT_ONCE) continue;
    const full = rows.count === OBJECTS_IN_A_RUN;
    if (full) reading.flush('catalog', rows);
    yield full && reading.save(record + 1, record / records.lastId);
  }
  reading.flush('catalog', rows);
}

/**
 * Gives ids of their own to objects that repeat a GlobalId. The first in the file keeps it, and objects go before
 * types.
 */
export function* rankDuplicates(reading: Reading): Steps {
  const records = new Records(reading.store, reading.state);
  const [ranks, rankedIds] = [rowsFor('ranks'), rowsFor('rankedIds')];
  const turnOf = (record: number): number =>
    records.offsetOf(record) + (records.roleOf(record) === 'type' ? 2 ** 40 : 0);
  const flush = (): void => {
    reading.flush('ranks', ranks);
    reading.flush('rankedIds', rankedIds);
  };
  const cursor = records.cursor('globalIds');
  let work = 0;
  for (cursor.seek(0); cursor.key < Infinity; ) {
    const alike = cursor.all(cursor.key, 1);
    if (++work % OBJECTS_IN_A_RUN === 0) yield false;
    if (alike.length === 1) continue;
    const seen = new Map<string, number>();
    // A record whose number repeats is listed each time, and may not be the object that it was listed as.
    const own = [...new Set(alike)].filter((record) => records.roleOf(record));
    for (const record of own.sort((a, b) => turnOf(a) - turnOf(b))) {
      const base = baseIdOf(records.entity(record) as Entity);
      const rank = (seen.get(base) ?? 0) + 1;
      seen.set(base, rank);
      if (rank === 1) continue;
      ranks.add(record, rank);
      rankedIds.add(hashOf(rankedId(base, rank)), record);
      if (ranks.count % OBJECTS_AT_ONCE === 0) yield false;
      if (ranks.count === OBJECTS_IN_A_RUN) flush();
    }
  }
  flush();
}
