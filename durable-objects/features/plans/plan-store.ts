import type { Bounds } from '../../../core/schemas/plans.ts';
import type { DrawnObject } from '../../../geometry/plans/draw.ts';
import type { DrawnSpace, PlanLayer, PlanMark } from '../../../geometry/plans/drawing.ts';
import type { StoreyLevel } from '../../../geometry/plans/levels.ts';
import type { MeasuredLevel, SpaceBox } from '../../../geometry/plans/locate.ts';
import { flatBounds, joinBounds } from '../../../geometry/plans/mesh/shape.ts';
import type { Database } from '../../platform/database.ts';

interface DrawingProgress {
  state: 'pending' | 'ready' | 'failed';
  /** The records up to this one are done. */
  after: number;
  /** This record was being drawn alone. If it is still set at the next start, it crashed the Durable Object. */
  trying: number | null;
}

/** `bounds` encloses all that the level's plan shows. */
export type StoredLevel = MeasuredLevel & { bounds?: Bounds };

/** A row holds 2 MB, which this many characters fit at three bytes each. */
export const MAX_ROW_LENGTH = 600_000;

function boundsOfMark({ layer, item }: PlanMark): Bounds | undefined {
  if (layer === 'outline') return flatBounds([item]);
  return flatBounds(item.polygons, layer === 'elements' ? item.swings : [item.walkingLine ?? []]);
}

/** Stores what has been drawn as the JSON that is served, with many objects to a row. */
export class PlanStore {
  readonly #db: Database;

  constructor(db: Database) {
    this.#db = db;
    db.migrate('plans', { archive: false }, [
      `CREATE TABLE plan_progress (state TEXT NOT NULL, after INTEGER NOT NULL, trying INTEGER);
      INSERT INTO plan_progress VALUES ('pending', -1, NULL);
      CREATE TABLE plan_levels (id TEXT PRIMARY KEY, z REAL NOT NULL, json TEXT NOT NULL) WITHOUT ROWID;
      CREATE TABLE plan_marks (plan TEXT, layer TEXT, part INTEGER, json TEXT NOT NULL, PRIMARY KEY (plan, layer, part));
      CREATE TABLE plan_spaces (record INTEGER PRIMARY KEY, id TEXT NOT NULL, storey TEXT, area REAL NOT NULL, x0 REAL,
        y0 REAL, x1 REAL, y1 REAL, bottom REAL NOT NULL, top REAL, json TEXT NOT NULL)`,
    ]);
  }

  progress(): DrawingProgress {
    return this.#db.first<DrawingProgress>('SELECT * FROM plan_progress') as DrawingProgress;
  }

  updateProgress(change: Partial<DrawingProgress>): void {
    const { state, after, trying } = { ...this.progress(), ...change };
    this.#db.run('UPDATE plan_progress SET state = ?, after = ?, trying = ?', state, after, trying);
  }

  addLevels(levels: StoreyLevel[]): void {
    for (const level of levels)
      this.#db.run('INSERT OR IGNORE INTO plan_levels VALUES (?, ?, ?)', level.id, level.z, JSON.stringify(level));
  }

  /** Lists the levels, lowest first. */
  levels(): StoredLevel[] {
    return this.#db
      .all<{ json: string }>('SELECT json FROM plan_levels ORDER BY z')
      .map(({ json }) => JSON.parse(json));
  }

  level(id: string): StoredLevel | undefined {
    const json = this.#db.value<string>('SELECT json FROM plan_levels WHERE id = ?', id);
    return json === undefined ? undefined : JSON.parse(json);
  }

  add(batch: DrawnObject[]): void {
    for (const { record, space } of batch) if (space) this.#addSpace(record, space);
    this.#addMarks(batch);
    this.#widenLevels(batch);
  }

  /** Lists the spaces' boxes, smallest first. Given a box, it lists only those that reach into it or come near it. */
  spaceBoxes(box?: Bounds): SpaceBox[] {
    const columns = 'record, id, storey, x0, y0, x1, y1, bottom, top';
    const near = '?1 IS NULL OR (x1 > ?1 - 1 AND y1 > ?2 - 1 AND x0 < ?3 + 1 AND y0 < ?4 + 1)';
    const corners = [box?.min[0], box?.min[1], box?.max[0], box?.max[1]];
    return this.#db.all(`SELECT ${columns} FROM plan_spaces WHERE ${near} ORDER BY area`, ...corners);
  }

  spaceJson(record: number): string {
    return this.#db.value<string>('SELECT json FROM plan_spaces WHERE record = ?', record) as string;
  }

  replaceSpace(record: number, space: DrawnSpace): void {
    this.#db.run('UPDATE plan_spaces SET json = ? WHERE record = ?', JSON.stringify(space), record);
  }

  /** Yields the JSON of each space on a plan, largest first. */
  *spacesOn(plan: string): Generator<string> {
    const storeys = this.levels()
      .filter(({ plans }) => plans.includes(plan))
      .map(({ id }) => id);
    const query = 'SELECT record FROM plan_spaces WHERE storey IN (SELECT value FROM json_each(?)) ORDER BY area DESC';
    for (const { record } of this.#db.all<{ record: number }>(query, JSON.stringify(storeys)))
      yield this.spaceJson(record);
  }

  /** Yields the JSON of a layer's items, several at a time with commas between them. */
  *marksOn(plan: string, layer: PlanLayer): Generator<string> {
    const query = 'SELECT part, json FROM plan_marks WHERE plan = ? AND layer = ? AND part > ? ORDER BY part LIMIT 1';
    for (const name of layer === 'stairs' ? ['arriving', layer] : [layer])
      for (let after = -1; ; ) {
        const row = this.#db.first<{ part: number; json: string }>(query, plan, name, after);
        if (!row) break;
        after = row.part;
        yield row.json;
      }
  }

  #addSpace(record: number, space: DrawnSpace): void {
    const { id, storey, area, bottom, top, polygons } = space;
    const { min, max } = flatBounds(polygons) as Bounds;
    const row = [record, id, storey, area, min[0], min[1], max[0], max[1], bottom, top, JSON.stringify(space)];
    this.#db.run('INSERT INTO plan_spaces VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', ...row);
  }

  #addMarks(batch: DrawnObject[]): void {
    const openRows = new Map<string, { plan: string; layer: string; json: string }>();
    const rows = [];
    for (const { plan, layer: name, item } of batch.flatMap(({ marks }) => marks ?? [])) {
      const [layer, json] = ['arriving' in item ? 'arriving' : name, JSON.stringify(item)];
      const row = openRows.get(layer + plan);
      if (row && row.json.length + json.length < MAX_ROW_LENGTH) row.json += `,${json}`;
      else {
        const started = { plan, layer, json };
        openRows.set(layer + plan, started);
        rows.push(started);
      }
    }
    const nextPart = 'SELECT coalesce(max(part) + 1, 0) FROM plan_marks WHERE plan = ?1 AND layer = ?2';
    for (const { plan, layer, json } of rows)
      this.#db.run(`INSERT INTO plan_marks VALUES (?1, ?2, (${nextPart}), ?3)`, plan, layer, json);
  }

  #widenLevels(batch: DrawnObject[]): void {
    const touched = new Map<string, StoredLevel>();
    const widen = (id: string, field: 'extent' | 'bounds', more: Bounds | undefined): void => {
      const level = touched.get(id) ?? (this.level(id) as StoredLevel);
      touched.set(id, level);
      if (more) level[field] = joinBounds(level[field], more);
    };
    for (const { storey, bounds, space, marks = [] } of batch) {
      if (storey) widen(storey, 'extent', bounds);
      if (storey && space)
        for (const plan of touched.get(storey)?.plans ?? []) widen(plan, 'bounds', flatBounds(space.polygons));
      for (const mark of marks) widen(mark.plan, 'bounds', boundsOfMark(mark));
    }
    for (const [id, level] of touched)
      this.#db.run('UPDATE plan_levels SET json = ?1 WHERE id = ?2 AND json != ?1', JSON.stringify(level), id);
  }
}
