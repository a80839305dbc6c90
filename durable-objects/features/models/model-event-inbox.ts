import type { EventData, ProjectEvent } from '../../../core/events.ts';
import type { Revision } from '../../../core/schemas/revisions.ts';
import type { ModelEventsApi } from '../../contracts/models.ts';
import type { Database } from '../../platform/database.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import type { ModelStore } from './model-store.ts';

interface Dependencies {
  db: Database;
  idempotency: IdempotencyStore;
  events: ProjectEvents;
  models: ModelStore;
}

/** Emits the events that models send to their project, once each, however often they are sent. */
export class ModelEventInbox implements ModelEventsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    // This holds the seq of each model's last edit whose events were emitted.
    deps.db.migrate('heard-edits', { archive: ['heard_edits'] }, [
      'CREATE TABLE heard_edits (model TEXT PRIMARY KEY, seq INTEGER NOT NULL) WITHOUT ROWID',
    ]);
    deps.models.onRemoval((model) => deps.db.run('DELETE FROM heard_edits WHERE model = ?', model));
  }

  editsAdded(model: string, seq: number, editEvents: ProjectEvent[]): void {
    const { db, events, models } = this.#deps;
    if (!models.find(model) || seq <= (db.value<number>('SELECT seq FROM heard_edits WHERE model = ?', model) ?? 0))
      return;
    db.transaction(() => {
      db.run('INSERT OR REPLACE INTO heard_edits VALUES (?, ?)', model, seq);
      for (const event of editEvents) events.emit(event);
    });
  }

  async revisionFinished(model: string, revision: Revision, conflicts?: EventData['edit.conflict']): Promise<void> {
    const { idempotency, events, models } = this.#deps;
    if (!models.find(model)) return;
    if (revision.current) await models.switchRevision(model, revision.id);
    idempotency.run(`settled ${revision.id}`, () => {
      events.emit({ type: revision.error ? 'revision.failed' : 'revision.ready', data: { model, revision } });
      if (conflicts) events.emit({ type: 'edit.conflict', data: conflicts });
    });
  }
}
