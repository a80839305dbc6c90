import { batchesOf, groupBy } from '../../../core/collections.ts';
import { uniqueObjects } from '../../../core/issues.ts';
import { withoutUndefined } from '../../../core/json.ts';
import { ignoreNotFound, invalid, type Problem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { IssueRecord, NewPin, Pin, Place } from '../../../core/schemas/issues.ts';
import { modelAt } from '../../contracts/addresses.ts';
import { type IssuePinsApi, type ResolvedPin, SERVER_ACTOR } from '../../contracts/issues.ts';
import type { ModelServices } from '../../contracts/model.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Database } from '../../platform/database.ts';
import type { Env } from '../../platform/env.ts';
import type { Jobs } from '../../platform/jobs.ts';
import type { ProjectEvents } from '../../platform/project-events.ts';
import type { Remote } from '../../platform/remote.ts';
import type { Room } from '../../sync/room.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { IssueStore } from './issue-store.ts';
import { PinOriginStore } from './pin-origin-store.ts';

const PINS_PER_CALL = 200;
const FOLLOW_OBJECTS_JOB = 'follow-issue-objects';

export const NO_PLACE: Place = { storey: null, space: null, object: null };

type PinnedIssue = IssueRecord & { pin: Pin };

const isPinnedIn = (issue: IssueRecord | undefined, model: string): issue is PinnedIssue => issue?.pin?.model === model;

/** Nothing can be added to a pin whose model has been deleted. */
function unresolved({ model, storey, space, object, position }: NewPin): ResolvedPin {
  const given = {
    storey: storey ?? undefined,
    space: space ?? undefined,
    object: object ?? undefined,
    position: position ?? undefined,
  };
  const path = [space, storey].filter((id) => typeof id === 'string');
  return { pin: withoutUndefined({ model, ...given, orphaned: true, path }), place: NO_PLACE };
}

interface Dependencies {
  db: Database;
  jobs: Jobs;
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  events: ProjectEvents;
  issues: IssueStore;
  models: ModelStore;
}

/** Asks the models where pins are, and updates the issues' pins and objects when a model changes. */
export class IssuePins implements IssuePinsApi {
  readonly #deps: Dependencies;
  readonly #origins: PinOriginStore;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { db, jobs, events, issues, models } = deps;
    this.#origins = new PinOriginStore(db);
    const orphanPinsIn = (model: string): void => {
      for (const issue of issues.each()) if (isPinnedIn(issue, model)) this.#orphan(issue);
    };
    models.onRemoval(orphanPinsIn);
    models.onTrash(orphanPinsIn);
    // With a revision, `followRevision` runs after the restore.
    models.onRestore((model) => {
      if (models.get(model).revision) return;
      for (const issue of issues.each())
        if (isPinnedIn(issue, model)) issues.change(issue.id, { pin: { ...issue.pin, orphaned: false } }, SERVER_ACTOR);
    });
    issues.onRemoval((issue) => this.#origins.remove(issue));
    issues.afterRestore((issue) => this.#catchUp(issue));
    // An issue that was raised or changed offline may name objects by ids that they no longer have.
    events.listen(({ type, data }) => {
      const namesObjects = type === 'issue.created' || (type === 'issue.updated' && data.changes.objects);
      if (namesObjects && data.issue.objects.length && data.by !== SERVER_ACTOR.id)
        jobs.add(FOLLOW_OBJECTS_JOB, data.issue.id);
    });
    jobs.handle(FOLLOW_OBJECTS_JOB, ({ key }) => this.#followObjects(key));
  }

  /**
   * Fills in new pins, or says what is wrong with each. Hold the room's lock from here until they are stored. Work that
   * may have been done offline `keepsRemovedModels`: a pin in a trashed or deleted model is then orphaned, not wrong.
   */
  async resolve(pins: NewPin[], { keepsRemovedModels = false } = {}): Promise<Map<NewPin, ResolvedPin | Problem>> {
    const { models } = this.#deps;
    const outcomes = new Map<NewPin, ResolvedPin | Problem>();
    for (const [model, all] of groupBy(pins, (pin) => pin.model))
      for (const batch of batchesOf(all, PINS_PER_CALL)) {
        const isKept = keepsRemovedModels && models.hasExisted(model);
        const isAsked = isKept ? models.exists(model) : models.find(model);
        const answer = isAsked ? await this.#resolverOf(model).resolve(batch).catch(ignoreNotFound) : undefined;
        for (const [i, pin] of batch.entries()) {
          const resolved = answer?.[i] ?? (isKept ? unresolved(pin) : undefined);
          const reason = resolved ? resolved.invalidReason : `pin.model: the project has no model ${model}.`;
          if (resolved && !models.find(model)) resolved.pin.orphaned = true;
          outcomes.set(pin, reason ? invalid('invalid-pin', reason) : (resolved as ResolvedPin));
        }
      }
    return outcomes;
  }

  /** Updates the pins and objects in a model that has a new current revision. Returns how many pins are orphaned. */
  async followRevision(model: string): Promise<number> {
    const { issues } = this.#deps;
    await this.#place(model, await this.#idsOfIssues((issue) => isPinnedIn(issue, model)), 'revision');
    for (const id of await this.#idsOfIssues(({ objects }) => objects.some((named) => named.model === model)))
      await this.#followObjects(id, model);
    return issues.each().reduce((count, issue) => count + Number(isPinnedIn(issue, model) && issue.pin.orphaned), 0);
  }

  async locateInSpaces(model: string): Promise<void> {
    const ids = await this.#idsOfIssues((issue) => {
      if (!isPinnedIn(issue, model) || !issue.pin.position) return false;
      return !(this.#origins.find(issue.id, issue.pin) ?? issue).pin.space;
    });
    await this.#place(model, ids, 'plans');
  }

  /** The lock makes sure that a pin resolved on the old revision is stored before the list is made. */
  #idsOfIssues(isWanted: (issue: IssueRecord) => boolean): Promise<string[]> {
    const { room, issues } = this.#deps;
    return room.exclusive(() => Array.from(issues.each().filter(isWanted), ({ id }) => id));
  }

  #resolverOf(model: string): Remote<ModelServices>['pins'] {
    return modelAt(this.#deps.env, { ...this.#deps.address, model }).pins;
  }

  #orphan({ id, pin }: PinnedIssue): void {
    this.#deps.issues.change(id, { pin: { ...pin, orphaned: true } }, SERVER_ACTOR);
  }

  /** Brings an issue up to date with what has happened to the models while it was in the trash. */
  async #catchUp(id: string): Promise<void> {
    const { issues, models } = this.#deps;
    const issue = issues.find(id);
    if (issue?.pin && !models.find(issue.pin.model)) this.#orphan(issue as PinnedIssue);
    else if (issue?.pin) await this.#place(issue.pin.model, [id], 'trash');
    await this.#followObjects(id);
  }

  async #place(model: string, ids: string[], cause: 'revision' | 'plans' | 'trash'): Promise<void> {
    const { room, issues, models } = this.#deps;
    for (const batch of batchesOf(ids, PINS_PER_CALL))
      await room.exclusive(async () => {
        if (!models.find(model)) return;
        const pinned = batch.map((id) => issues.find(id)).filter((issue) => isPinnedIn(issue, model));
        const stored = pinned.map(({ id, pin, place }) => ({
          pin,
          place,
          origin: this.#origins.find(id, pin),
          wasTrashed: cause === 'trash',
        }));
        const placed =
          (await this.#resolverOf(model)
            .place(stored, cause !== 'plans')
            .catch(ignoreNotFound)) ?? [];
        room.document.write(() => {
          for (const [i, { pin, place, origin }] of placed.entries()) {
            const { id } = pinned[i] as PinnedIssue;
            if (!issues.find(id)) continue;
            if (origin) this.#origins.set(id, origin, pin);
            issues.change(id, { pin, place }, SERVER_ACTOR);
          }
        });
      });
  }

  /** Gives an issue's objects, in one model or in all, the ids that they have now. */
  async #followObjects(id: string, onlyModel?: string): Promise<void> {
    const { issues, models } = this.#deps;
    for (const [model, named] of groupBy(issues.find(id)?.objects ?? [], ({ model }) => model)) {
      if (model !== (onlyModel ?? model) || !models.find(model)) continue;
      const ids = named.map(({ object }) => object);
      const renamed = await this.#resolverOf(model).renamedIds(ids).catch(ignoreNotFound);
      const objects = issues.find(id)?.objects;
      if (!renamed?.size || !objects) continue;
      const followed = objects.map((was) =>
        was.model === model ? { model, object: renamed.get(was.object) ?? was.object } : was,
      );
      issues.change(id, { objects: uniqueObjects(followed) }, SERVER_ACTOR);
    }
  }
}
