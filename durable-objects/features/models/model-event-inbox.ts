import type { EventData, ProjectEvent } from '../../../core/events.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import type { ModelEventsApi } from '../../contracts/models.ts';
import type { Database } from '../../platform/database.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import type { JsonRow } from '../../platform/sql-paging.ts';
import type { ModelStore } from './model-store.ts';

interface Dependencies {
  db: Database;
  idempotency: IdempotencyStore;
  events: ProjectEvents;
  models: ModelStore;
}

/**
 * Emits the events that models send to their project, once each, however often they are sent. Those of a model in the
 * trash wait until it is restored.
 */
export class ModelEventInbox implements ModelEventsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    // This holds the seq of each model's last edit whose events were emitted.
    deps.db.migrate('heard-edits', { archive: ['heard_edits'] }, [
      'CREATE TABLE heard_edits (model TEXT PRIMARY KEY, seq INTEGER NOT NULL) WITHOUT ROWID',
    ]);
    deps.db.migrate('held-model-events', { archive: ['held_model_events'] }, [
      'CREATE TABLE held_model_events (seq INTEGER PRIMARY KEY, model TEXT NOT NULL, json TEXT NOT NULL)',
    ]);
    deps.models.onRestore((model) => {
      for (const event of this.#takeHeldEvents(model)) deps.events.emit(event);
    });
    deps.models.onRemoval((model) => {
      deps.db.run('DELETE FROM heard_edits WHERE model = ?', model);
      this.#takeHeldEvents(model);
    });
  }

  editsAdded(model: string, seq: number, editEvents: ProjectEvent[]): void {
    const { db, models } = this.#deps;
    if (!models.exists(model) || seq <= (db.value<number>('SELECT seq FROM heard_edits WHERE model = ?', model) ?? 0))
      return;
    db.transaction(() => {
      db.run('INSERT OR REPLACE INTO heard_edits VALUES (?, ?)', model, seq);
      for (const event of editEvents) this.#emitOrHold(model, event);
    });
  }

  editsWithdrawn(seq: number, data: EventData['edit.withdrawn']): void {
    const { idempotency, models } = this.#deps;
    if (models.exists(data.model))
      idempotency.run(`withdrawal ${data.model} ${seq}`, () =>
        this.#emitOrHold(data.model, { type: 'edit.withdrawn', data }),
      );
  }

  async revisionFinished(model: string, finished: Revision, conflicts?: EventData['edit.conflict']): Promise<Revision> {
    const { idempotency, models } = this.#deps;
    if (!models.exists(model)) return finished;
    const counts = finished.current ? await models.switchRevision(model, finished.id) : {};
    const revision = { ...finished, summary: finished.summary && { ...finished.summary, ...counts } };
    idempotency.run(`settled ${revision.id}`, () => {
      this.#emitOrHold(model, {
        type: revision.error ? 'revision.failed' : 'revision.ready',
        data: { model, revision },
      });
      if (conflicts) this.#emitOrHold(model, { type: 'edit.conflict', data: conflicts });
    });
    return revision;
  }

  #emitOrHold(model: string, event: ProjectEvent): void {
    const { db, events, models } = this.#deps;
    if (models.isTrashed(model))
      db.run('INSERT INTO held_model_events (model, json) VALUES (?, ?)', model, JSON.stringify(event));
    else events.emit(event);
  }

  #takeHeldEvents(model: string): ProjectEvent[] {
    const rows = this.#deps.db.all<JsonRow>('DELETE FROM held_model_events WHERE model = ? RETURNING seq, json', model);
    return rows.sort((a, b) => a.seq - b.seq).map(({ json }) => JSON.parse(json));
  }
}
