import { batchesOf, groupBy } from '../../../core/collections.ts';
import { ignoreNotFound, invalid, type Problem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { IssueRecord, NewPin, Pin } from '../../../core/schemas/issues.ts';
import { modelAt } from '../../contracts/addresses.ts';
import type { Actor, IssuePinsApi, ResolvedPin } from '../../contracts/issues.ts';
import type { ModelServices } from '../../contracts/model.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { Remote } from '../../platform/remote.ts';
import type { Room } from '../../sync/room.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { IssueStore } from './issue-store.ts';

/** The author of what a revision does to issues. */
export const SERVER: Actor = { id: 'storeyboard' };

const PINS_AT_ONCE = 200;

type Pinned = IssueRecord & { pin: Pin };

interface Dependencies {
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  issues: IssueStore;
  models: ModelStore;
}

/** Has the models work out where pins are, and keeps the issues' pins up with their revisions. */
export class IssuePins implements IssuePinsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { issues, models } = deps;
    models.onRemoval((model) => {
      for (const { id, pin } of this.#pinnedIn(model)) issues.change(id, { pin: { ...pin, orphaned: true } }, SERVER);
    });
  }

  /** Fills in new pins, or says what is wrong with each. Hold the room's lock from here until they are stored. */
  async resolve(pins: NewPin[]): Promise<Map<NewPin, ResolvedPin | Problem>> {
    const outcomes = new Map<NewPin, ResolvedPin | Problem>();
    for (const [model, all] of groupBy(pins, (pin) => pin.model))
      for (const batch of batchesOf(all, PINS_AT_ONCE)) {
        const resolved =
          this.#deps.models.find(model) && (await this.#pinsOf(model).resolve(batch).catch(ignoreNotFound));
        for (const [i, pin] of batch.entries()) {
          const flaw = resolved ? resolved[i]?.flaw : `pin.model: the project has no model ${model}.`;
          outcomes.set(pin, flaw ? invalid('invalid-pin', flaw) : (resolved?.[i] as ResolvedPin));
        }
      }
    return outcomes;
  }

  /** After a new revision. */
  followRevision(model: string): Promise<void> {
    return this.#refresh(model, 'follow', () => true);
  }

  /** After a revision's geometry: for pins that have a position and no space yet. */
  placeWaiting(model: string): Promise<void> {
    return this.#refresh(model, 'resolve', ({ position, space }) => position !== undefined && !space);
  }

  *#pinnedIn(model: string): Generator<Pinned> {
    for (const issue of this.#deps.issues.after()) if (issue.pin?.model === model) yield issue as Pinned;
  }

  #pinsOf(model: string): Remote<ModelServices>['pins'] {
    return modelAt(this.#deps.env, { ...this.#deps.address, model }).pins;
  }

  async #refresh(model: string, how: 'follow' | 'resolve', isWanted: (pin: Pin) => boolean): Promise<void> {
    const { room } = this.#deps;
    // Under the lock, so that a pin worked out on the old revision is stored before the list is made.
    const ids = await room.exclusive(() => [
      ...this.#pinnedIn(model)
        .filter(({ pin }) => isWanted(pin))
        .map(({ id }) => id),
    ]);
    for (const batch of batchesOf(ids, PINS_AT_ONCE))
      await room.exclusive(async () => {
        const issues = batch
          .map((id) => this.#deps.issues.find(id))
          .filter((issue): issue is Pinned => issue?.pin?.model === model);
        const resolved =
          (await this.#pinsOf(model)
            [how](issues.map(({ pin }) => pin))
            .catch(ignoreNotFound)) ?? [];
        room.document.write(() => {
          for (const [i, now] of resolved.entries()) this.#move(issues[i] as Pinned, now);
        });
      });
  }

  /** What is gone keeps its last name and its place in the filters. */
  #move(was: Pinned, { pin, place }: ResolvedPin): void {
    if (!this.#deps.issues.find(was.id)) return;
    const kept = {
      storey: place.storey ?? was.place.storey,
      space: place.space ?? was.place.space,
      object: place.object ?? was.place.object,
    };
    const path = [...new Set([...was.pin.path, ...pin.path])];
    this.#deps.issues.change(was.id, pin.orphaned ? { pin: { ...pin, path }, place: kept } : { pin, place }, SERVER);
  }
}
