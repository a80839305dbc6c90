import type { ProjectMaps } from '../../../core/protocol/documents.ts';
import type { IdempotentCreate } from '../../contracts/bcf.ts';
import type { IdempotencyStore } from '../../platform/idempotency-store.ts';
import type { Room } from '../../sync/room.ts';

interface Dependencies {
  idempotency: IdempotencyStore;
  room: Room<ProjectMaps>;
}

/** Lets a client of the BCF API repeat a POST without creating the same thing twice. */
export class IdempotentCreator {
  readonly #deps: Dependencies;

  constructor(deps: Dependencies) {
    this.#deps = deps;
  }

  /** Runs `create` in a transaction, unless a request with the same key has, and returns the id of what was created. */
  run({ id, key }: IdempotentCreate, create: () => void): string {
    const { idempotency, room } = this.#deps;
    const work = (): string => {
      create();
      return id;
    };
    return room.document.write(() => (key ? idempotency.run(key, work) : work()));
  }
}
