import { batchesOf, groupBy } from '../../../core/collections.ts';
import { ignoreNotFound, invalid, type Problem } from '../../../core/problem.ts';
import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { IssueRecord, NewPin, Pin } from '../../../core/schemas/issues.ts';
import { modelAt } from '../../contracts/addresses.ts';
import { type IssuePinsApi, type ResolvedPin, SERVER_ACTOR } from '../../contracts/issues.ts';
import type { ModelServices } from '../../contracts/model.ts';
import type { ProjectAddress } from '../../platform/address.ts';
import type { Env } from '../../platform/env.ts';
import type { Remote } from '../../platform/remote.ts';
import type { Room } from '../../sync/room.ts';
import type { ModelStore } from '../models/model-store.ts';
import type { IssueStore } from './issue-store.ts';

const PINS_PER_CALL = 200;

type PinnedIssue = IssueRecord & { pin: Pin };

interface Dependencies {
  env: Env;
  address: ProjectAddress;
  room: Room<ProjectMaps>;
  issues: IssueStore;
  models: ModelStore;
}

/** Asks the models where pins are, and updates the issues' pins when a model changes. */
export class IssuePins implements IssuePinsApi {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
    const { issues, models } = deps;
    models.onRemoval((model) => {
      for (const { id, pin } of this.#pinnedIn(model))
        issues.change(id, { pin: { ...pin, orphaned: true } }, SERVER_ACTOR);
    });
  }

  /** Fills in new pins, or says what is wrong with each. Hold the room's lock from here until they are stored. */
  async resolve(pins: NewPin[]): Promise<Map<NewPin, ResolvedPin | Problem>> {
    const outcomes = new Map<NewPin, ResolvedPin | Problem>();
    for (const [model, all] of groupBy(pins, (pin) => pin.model))
      for (const batch of batchesOf(all, PINS_PER_CALL)) {
        const resolved =
          this.#deps.models.find(model) && (await this.#resolverOf(model).resolve(batch).catch(ignoreNotFound));
        for (const [i, pin] of batch.entries()) {
          const reason = resolved ? resolved[i]?.invalidReason : `pin.model: the project has no model ${model}.`;
          outcomes.set(pin, reason ? invalid('invalid-pin', reason) : (resolved?.[i] as ResolvedPin));
        }
      }
    return outcomes;
  }

  /** Updates every pin in a model that has a new current revision. */
  followRevision(model: string): Promise<void> {
    return this.#refresh(
      model,
      () => true,
      (pins) => this.#resolverOf(model).followRevision(pins),
    );
  }

  locateInSpaces(model: string): Promise<void> {
    return this.#refresh(
      model,
      ({ position, space }) => position !== undefined && !space,
      (pins) => this.#resolverOf(model).resolve(pins),
    );
  }

  *#pinnedIn(model: string): Generator<PinnedIssue> {
    for (const issue of this.#deps.issues.each()) if (issue.pin?.model === model) yield issue as PinnedIssue;
  }

  #resolverOf(model: string): Remote<ModelServices>['pins'] {
    return modelAt(this.#deps.env, { ...this.#deps.address, model }).pins;
  }

  async #refresh(
    model: string,
    isWanted: (pin: Pin) => boolean,
    resolve: (pins: Pin[]) => Promise<ResolvedPin[]>,
  ): Promise<void> {
    const { room } = this.#deps;
    // The lock makes sure that a pin resolved on the old revision is stored before the list is made.
    const ids = await room.exclusive(() => [
      ...this.#pinnedIn(model)
        .filter(({ pin }) => isWanted(pin))
        .map(({ id }) => id),
    ]);
    for (const batch of batchesOf(ids, PINS_PER_CALL))
      await room.exclusive(async () => {
        const issues = batch
          .map((id) => this.#deps.issues.find(id))
          .filter((issue): issue is PinnedIssue => issue?.pin?.model === model);
        const resolved = (await resolve(issues.map(({ pin }) => pin)).catch(ignoreNotFound)) ?? [];
        room.document.write(() => {
          for (const [i, now] of resolved.entries()) this.#update(issues[i] as PinnedIssue, now);
        });
      });
  }

  /** Stores a pin's new location. An orphaned pin keeps its last names, and its path, which the filters use. */
  #update(was: PinnedIssue, { pin, place }: ResolvedPin): void {
    if (!this.#deps.issues.find(was.id)) return;
    const kept = {
      storey: place.storey ?? was.place.storey,
      space: place.space ?? was.place.space,
      object: place.object ?? was.place.object,
    };
    const path = [...new Set([...was.pin.path, ...pin.path])];
    this.#deps.issues.change(
      was.id,
      pin.orphaned ? { pin: { ...pin, path }, place: kept } : { pin, place },
      SERVER_ACTOR,
    );
  }
}
